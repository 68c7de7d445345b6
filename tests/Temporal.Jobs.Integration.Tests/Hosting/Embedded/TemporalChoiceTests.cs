using System.Formats.Tar;
using System.Globalization;
using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography;
using System.Text;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Sandbox;

namespace Temporal.Jobs.Integration.Tests.Hosting.Embedded;

public sealed class TemporalChoiceTests
{
    [Fact]
    public async Task The_temporal_program_runs_as_a_dev_server_that_is_restarted_and_stopped_by_its_pid_file()
    {
        await using var tjobs = new TestInstance();
        var told = Path.Combine(tjobs.Folder, "arguments");
        await UseStandInAsync(tjobs, $"""printf '%s\n' "$@" >"{told}.new"; mv "{told}.new" "{told}"; exec sleep 600""");

        // The stand-in only says where it should listen; the test answers there in its place.
        var up = tjobs.UpAsync("--no-agent");
        await Eventually.TrueAsync(() => File.Exists(told) || up.IsCompleted);
        var arguments = File.ReadAllLines(told);
        string After(string flag) => arguments[Array.IndexOf(arguments, flag) + 1];
        await using var answers = await SandboxServer.StartAsync(int.Parse(After("--port"), CultureInfo.InvariantCulture));
        await up;

        Assert.Equal(["start-dev", "127.0.0.1", "127.0.0.1"], [After("server"), After("--ip"), After("--ui-ip")]);
        Assert.StartsWith(tjobs.Home.Folder, After("--db-filename"));
        Assert.Contains($"export TEMPORAL_ADDRESS={answers.Address}\n", (await tjobs.RunAsync("env")).Succeeded());

        await tjobs.Home.Server(Service.Temporal).CrashAsync();
        await Eventually.TrueAsync(() => tjobs.Home.Server(Service.Temporal).IsAlive);

        var second = tjobs.Home.Server(Service.Temporal);
        await tjobs.Home.Owner().CrashAsync();
        await tjobs.DownAsync();
        Assert.False(second.IsAlive);
    }

    [Fact]
    public async Task A_dev_server_that_fails_to_start_is_quoted()
    {
        await using var tjobs = new TestInstance();
        await UseStandInAsync(tjobs, "echo 'Error: the database file is damaged' >&2; exit 1");

        var line = (await tjobs.RunAsync("up", "--detach")).FailedInOneLine();

        Assert.Equal("tjobs up: temporal did not start: Error: the database file is damaged", line);
    }

    [Theory]
    [InlineData("temporal", false, null)]
    [InlineData("temporal", true, "its SHA-256 is")]
    [InlineData("../other", false, "holds no 'temporal'")]
    public async Task A_download_keeps_the_expected_program_and_nothing_else(string entry, bool isAltered, string? fault)
    {
        await using var tjobs = new TestInstance();
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        var expected = await ArchiveAsync("LICENSE", entry);
        var served = ServeAsync(listener, isAltered ? await ArchiveAsync(entry) : expected);
        var sha256 = Convert.ToHexStringLower(SHA256.HashData(expected));
        var path = Path.Combine(tjobs.Folder, "temporal");

        var failure = await Record.ExceptionAsync(
            () => TemporalProgram.DownloadAsync(new($"http://{listener.LocalEndpoint}/"), sha256, path, default));
        await served;

        Assert.Equal(fault is null ? [path] : [], Directory.GetFileSystemEntries(tjobs.Folder));
        if (fault is null)
            Assert.Equal("temporal\n", (await tjobs.ShellAsync("./temporal")).Succeeded());
        else
            Assert.Contains(fault, Assert.IsType<CommandException>(failure).Message);
    }

    private static async Task UseStandInAsync(TestInstance tjobs, string script)
    {
        await tjobs.UseSharedPostgresAsync();
        await tjobs.StandInForAsync("temporal", script);
        foreach (var name in (string[])["TEMPORAL_ADDRESS", "TEMPORAL_PROFILE", "TEMPORAL_CONFIG_FILE"])
            tjobs.Variables[name] = null;
    }

    private static async Task ServeAsync(TcpListener listener, byte[] body)
    {
        using var client = await listener.AcceptTcpClientAsync();
        var stream = client.GetStream();
        using var request = new StreamReader(stream);
        while (await request.ReadLineAsync() is { Length: > 0 })
            continue;

        await stream.WriteAsync((byte[])[.. "HTTP/1.0 200 OK\r\n\r\n"u8, .. body]);
    }

    private static async Task<byte[]> ArchiveAsync(params string[] names)
    {
        using var archive = new MemoryStream();
        await using (var gzip = new GZipStream(archive, CompressionMode.Compress))
        await using (var tar = new TarWriter(gzip))
        {
            foreach (var name in names)
            {
                var data = new MemoryStream(Encoding.UTF8.GetBytes($"#!/bin/sh\necho {name}\n"));
                await tar.WriteEntryAsync(new UstarTarEntry(TarEntryType.RegularFile, name) { DataStream = data });
            }
        }

        return archive.ToArray();
    }
}
