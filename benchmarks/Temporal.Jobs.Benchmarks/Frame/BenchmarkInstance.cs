using System.Diagnostics;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Benchmarks.Frame;

/// <summary>
/// The program that the launcher built, with a temporary home and an instance name of its own. Nothing runs until
/// <see cref="UpAsync"/>, which uses the servers that TEMPORAL_ADDRESS and TJOBS_DATABASE name, or else starts its own.
/// </summary>
internal sealed class BenchmarkInstance : IAsyncDisposable
{
    private readonly ThrowawayHome _throwaway = new(InstanceName.Unique());

    /// <summary>This program runs in artifacts/bin/PROJECT/CONFIGURATION.</summary>
    public static string Artifacts => Path.GetFullPath("../../..", AppContext.BaseDirectory);

    public static string Tjobs => Path.Combine(Artifacts, "publish/tjobs/release/tjobs");

    public InstanceHome Home => _throwaway.Home;

    /// <summary>Where the running instance's servers are.</summary>
    public InstanceRecord Running => InstanceRecord.Read(Home) ?? throw InstanceLocator.NotRunning(Home);

    public Task UpAsync(params string[] flags) => RunAsync(["up", "--detach", .. flags]);

    public Task<Measurement> RunAsync(params string[] arguments) => PipeAsync("", arguments);

    public Task<Measurement> PipeAsync(string input, params string[] arguments) =>
        Measurement.TakeAsync(Command(Tjobs, arguments), input);

    /// <summary>Any program, in this instance's folder and environment.</summary>
    public ProcessStartInfo Command(string program, params string[] arguments) => new(program, arguments)
    {
        WorkingDirectory = Home.Folder,
        Environment =
        {
            ["TJOBS_HOME"] = Home.Folder,
            ["AUTOSERV"] = Home.Name,
            ["TJOBS_ALLOW_ROOT"] = "1",
            ["DOTNET_ROOT"] = ThisProgram.DotnetRoot,
        },
    };

    /// <summary>Returns the file's path.</summary>
    public string WriteFile(string name, string text)
    {
        var path = Path.Combine(Home.Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    public async ValueTask DisposeAsync()
    {
        if (Directory.EnumerateFileSystemEntries(Home.RunFolder).Any())
        {
            await RunAsync("down");
            if (EnvironmentVariables.Database is { } shared)
            {
                using var database = Database.Open(shared, Home.Name);
                database.DropSchemas();
            }
        }

        _throwaway.Dispose();
    }
}
