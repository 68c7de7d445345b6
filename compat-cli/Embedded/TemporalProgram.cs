using System.Formats.Tar;
using System.IO.Compression;
using System.Runtime.InteropServices;
using Serilog;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Shell;

namespace Temporal.Jobs.Cli.Embedded;

/// <summary>The <c>temporal</c> program: on PATH, or fetched once for all of this user's instances.</summary>
internal static class TemporalProgram
{
    private const string Name = "temporal";

    public static string? Find() => Programs.OnPath(Name) ?? (InstanceHome.UserFolder is { } user && File.Exists(Fetched(user))
        ? Fetched(user)
        : null);

    public static async Task FetchIfMissingAsync(ILogger log, CancellationToken cancel)
    {
        if (Find() is not null)
            return;

        var user = InstanceHome.UserFolder ?? throw new CommandException("this user has no home folder to keep 'temporal' in");
        var architecture = RuntimeInformation.OSArchitecture == Architecture.Arm64 ? "arm64" : "amd64";
        var archive = new Uri($"https://temporal.download/cli/archive/latest?platform=linux&arch={architecture}");
        log.Information("Downloading {Archive} to {Path}", archive, Fetched(user));
        await DownloadAsync(archive, Fetched(user), cancel);
    }

    public static async Task DownloadAsync(Uri archive, string path, CancellationToken cancel)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        var draft = $"{path}.{Guid.NewGuid():N}";
        try
        {
            using var http = new HttpClient();
            await using var body = await http.GetStreamAsync(archive, cancel);
            await using var tar = new TarReader(new GZipStream(body, CompressionMode.Decompress));
            while (await tar.GetNextEntryAsync(cancellationToken: cancel) is { } entry)
            {
                if (Path.GetFileName(entry.Name) != Name || entry.DataStream is null)
                    continue;

                await entry.ExtractToFileAsync(draft, overwrite: false, cancel);
                if (new FileInfo(draft).Length != entry.Length)
                    throw new InvalidDataException("the archive is cut short");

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

    /// <summary>The hyphen keeps the folder apart from every instance's home.</summary>
    private static string Fetched(string userFolder) => Path.Combine(userFolder, "temporal-cli", Name);
}
