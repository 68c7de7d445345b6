using System.Collections.Concurrent;
using Temporal.Jobs.Agent;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>
/// Runs the built program with a home and an instance name of its own, so that tests can share the Temporal server that
/// TEMPORAL_ADDRESS names. Nothing runs until <see cref="UpAsync"/>, so it serves offline commands too.
/// </summary>
internal sealed class TestInstance : IAsyncDisposable
{
    /// <summary>The built program, as a job's command calls it.</summary>
    public static readonly string Tjobs = $"env DOTNET_ROOT={ThisProgram.DotnetRoot} {ThisProgram.Executable}";

    private readonly ThrowawayHome _throwaway = new(InstanceName.Unique());
    private readonly ConcurrentBag<TjobsProcess> _started = [];

    public TestInstance()
    {
        Folder = Directory.CreateDirectory(Path.Combine(Home.Folder, "work")).FullName;
        Variables = new() { ["TJOBS_HOME"] = Home.Folder, ["AUTOSERV"] = Name, ["TJOBS_ALLOW_ROOT"] = "1" };
        Variables["TJOBS_DATABASE"] = Variables["TJOBS_INSTANCE_KEY"] = Variables["TJOBS_LAUNCHER"] = null;

        // No process of a test lives long enough to win back compiling its hot methods again.
        Variables["DOTNET_TC_CallCounting"] = "0";
    }

    public InstanceHome Home => _throwaway.Home;

    public string Name => Home.Name;

    /// <summary>The commands' working folder, for the test's own files.</summary>
    public string Folder { get; }

    /// <summary>Changes to the commands' environment; null removes a variable.</summary>
    public Dictionary<string, string?> Variables { get; }

    /// <summary>A running instance on a fresh database of the shared server, which is quicker than a server of its own.</summary>
    public static async Task<TestInstance> StartAsync(params string[] flags)
    {
        var instance = new TestInstance();
        await instance.UseSharedPostgresAsync();
        await instance.UpAsync(flags);
        return instance;
    }

    public async Task<TestDatabase> UseSharedPostgresAsync()
    {
        var database = await TestPostgres.NewDatabaseAsync();
        Variables["TJOBS_DATABASE"] = database.Url;
        return database;
    }

    public async Task UpAsync(params string[] flags) => (await RunAsync(["up", "--detach", .. flags])).Succeeded();

    public async Task DownAsync(params string[] flags) => (await RunAsync(["down", .. flags])).Succeeded();

    public Task<CommandResult> RunAsync(params string[] arguments) => PipeAsync("", arguments);

    public Task<CommandResult> PipeAsync(string stdin, params string[] arguments) =>
        Start(ThisProgram.Executable, arguments, stdin).WaitAsync();

    /// <summary>Runs a shell script, in which <c>$TJOBS</c> is the program.</summary>
    public Task<CommandResult> ShellAsync(string script) =>
        Start("env", [$"TJOBS={ThisProgram.Executable}", "/bin/sh", "-c", script], "").WaitAsync();

    /// <summary>Starts a command and leaves it running, at most until this instance is disposed of.</summary>
    public TjobsProcess Start(params string[] arguments) => Start(ThisProgram.Executable, arguments, "");

    /// <summary>Writes a file in <see cref="Folder"/>, and returns its path.</summary>
    public string WriteFile(string name, string text)
    {
        var path = Path.Combine(Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>Puts a shell script first on the commands' PATH.</summary>
    public async Task StandInForAsync(string program, string script)
    {
        // Written by a shell: a file that this process had open for writing may still be busy in a forked child.
        Variables["STAND_IN"] = $"#!/bin/sh\n{script}";
        (await ShellAsync($"""printf '%s\n' "$STAND_IN" >{program}; chmod +x {program}""")).Succeeded();
        Variables["PATH"] = $"{Folder}:{Environment.GetEnvironmentVariable("PATH")}";
    }

    public async ValueTask DisposeAsync()
    {
        foreach (var process in _started)
            process.Dispose();

        if (Directory.EnumerateFileSystemEntries(Home.RunFolder).Any())
        {
            (Variables["TJOBS_HOME"], Variables["AUTOSERV"]) = (Home.Folder, Name);
            await DownAsync();
        }

        // Separate agents' jobs outlive "down".
        if (Directory.Exists(Home.AgentFolder))
            await Task.WhenAll(Directory.GetDirectories(Home.AgentFolder).Select(AgentHost.KillAllAsync));
        _throwaway.Dispose();
    }

    private TjobsProcess Start(string program, string[] arguments, string stdin)
    {
        var process = new TjobsProcess(program, arguments, Variables, Folder, stdin);
        _started.Add(process);
        return process;
    }
}
