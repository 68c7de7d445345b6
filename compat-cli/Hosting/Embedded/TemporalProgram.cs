using System.Formats.Tar;
using System.IO.Compression;
using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Serilog;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>The <c>temporal</c> program: on PATH, or fetched once for all of this user's instances.</summary>
internal static class TemporalProgram
{
    private const string Name = "temporal";

    /// <summary>To move to another release, copy both checksums from the checksums.txt that is published with it.</summary>
    private const string Version = "1.9.1";

    private const string Amd64Sha256 = "09a0326a51db84d02735e53542b9ebd8c4758daf47482a9ab0abce15844e60d5";
    private const string Arm64Sha256 = "6c57c352d52fc3df34412376fd9ba6f74b7e3ace8e426e6cba8600156d36a145";

    private const int MaxArchiveBytes = 512 << 20;

    public static string? Find() => Programs.OnPath(Name) ?? (InstanceHome.UserFolder is { } user && File.Exists(Fetched(user))
        ? Fetched(user)
        : null);

    public static async Task FetchIfMissingAsync(ILogger log, CancellationToken cancel)
    {
        if (Find() is not null)
            return;

        var user = InstanceHome.UserFolder ?? throw new CommandException("this user has no home folder to keep 'temporal' in");
        var (architecture, sha256) = RuntimeInformation.OSArchitecture switch
        {
            Architecture.X64 => ("amd64", Amd64Sha256),
            Architecture.Arm64 => ("arm64", Arm64Sha256),
            var other => throw new CommandException($"there is no 'temporal' to download for {other}; put one on PATH"),
        };
        var archive = new Uri(
            $"https://github.com/temporalio/cli/releases/download/v{Version}/temporal_cli_{Version}_linux_{architecture}.tar.gz");
        log.Information("Downloading {Archive} to {Path}", archive, Fetched(user));
        await DownloadAsync(archive, sha256, Fetched(user), cancel);
    }

    /// <summary>Nothing is unpacked unless the whole archive has the checksum.</summary>
    public static async Task DownloadAsync(Uri archive, string sha256, string path, CancellationToken cancel)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var draft = $"{path}.{Guid.NewGuid():N}";
        try
        {
            using var http = new HttpClient { Timeout = Timeout.InfiniteTimeSpan };
            http.MaxResponseContentBufferSize = MaxArchiveBytes;
            var body = await http.GetByteArrayAsync(archive, cancel);
            if (Convert.ToHexStringLower(SHA256.HashData(body)) is var found && found != sha256)
                throw new InvalidDataException($"its SHA-256 is {found}, not {sha256}");

            await using var tar = new TarReader(new GZipStream(new MemoryStream(body), CompressionMode.Decompress));
            while (await tar.GetNextEntryAsync(cancellationToken: cancel) is { } entry)
            {
                if (Path.GetFileName(entry.Name) != Name || entry.DataStream is null)
                    continue;

                await entry.ExtractToFileAsync(draft, overwrite: false, cancel);
                File.SetUnixFileMode(draft, InstanceHome.OwnerOnly);
                File.Move(draft, path, overwrite: true);
                return;
            }

            throw new InvalidDataException($"the archive holds no '{Name}'");
        }
        catch (Exception failure) when (failure is HttpRequestException or InvalidDataException or IOException)
        {
            throw new CommandException($"cannot download {archive}: {failure.Message}");
        }
        finally
        {
            File.Delete(draft);
        }
    }

    /// <summary>An instance name cannot hold a hyphen, so this folder cannot clash with a home.</summary>
    private static string Fetched(string userFolder) => Path.Combine(userFolder, "temporal-cli", Name);
}
