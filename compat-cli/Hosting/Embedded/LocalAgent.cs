using System.Net;
using Serilog;
using Temporal.Jobs.Agent;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Client;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>
/// An agent in a home. Each machine has a claim store of its own, so any later agent for that machine finds its jobs
/// again, and <c>down</c> can tell the instance's own jobs from those of an agent that was started separately.
/// </summary>
internal sealed record LocalAgent(InstanceHome Home, IReadOnlyList<string> Machines)
{
    private const string OwnMachinesFile = "machines";

    private volatile AgentHeartbeat[] _heartbeats = [];

    /// <summary>The full name and the short one, since JIL uses either.</summary>
    public static IReadOnlyList<string> HostNames => [Dns.GetHostName(), Environment.MachineName];

    public static IReadOnlyList<string> LocalNames => ["localhost", .. HostNames];

    public IReadOnlyList<AgentKey> InstanceKeys { get; init; } = [];

    public bool AllowRoot { get; init; }

    /// <summary>The shell of jobs that name none.</summary>
    public string Shell { get; init; } =
        Environment.GetEnvironmentVariable("TJOBS_SHELL") is { Length: > 0 } shell ? shell : Shells.Standard;

    public bool RunAllAsSelf { get; init; }

    public bool Rehearse { get; init; }

    /// <summary>Off for a throwaway instance, which shares a process with its agent and so cannot outlive it.</summary>
    public bool SendsHeartbeats { get; init; } = true;

    /// <summary>Whether a scheduler knows the running agent under each of its names.</summary>
    public bool IsRegistered => _heartbeats is [_, ..] running && running.All(heartbeat => heartbeat.IsRegistered);

    private IEnumerable<string> Names => Machines.Select(machine => machine.ToLowerInvariant()).Distinct();

    /// <summary>The agent of the instance that last ran in the home.</summary>
    public static LocalAgent OfInstance(InstanceHome home) =>
        new(home, PrivateFile.ReadOrNull(home.RunFile(OwnMachinesFile)) is { Length: > 0 } names ? names.Split('\n') : []);

    public void RecordAsInstanceAgent() => PrivateFile.Write(Home.RunFile(OwnMachinesFile), string.Join('\n', Names));

    /// <summary>Serves until <paramref name="stop"/>, and leaves the jobs running.</summary>
    public async Task RunAsync(ITemporalClient client, ILogger log, CancellationToken stop)
    {
        using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
        List<Task> hosts = [.. Names.Select(machine => AgentHost.RunAsync(client, Options(machine), log, ending.Token))];
        if (SendsHeartbeats)
        {
            _heartbeats = [.. Names.Select(machine => new AgentHeartbeat(client, Options(machine), machine, log))];
            hosts.AddRange(_heartbeats.Select(heartbeat => RunUntilCancelledAsync(heartbeat, ending.Token)));
        }
        await Task.WhenAny(hosts);
        await ending.CancelAsync();
        await Task.WhenAll(hosts);
    }

    /// <summary>Makes the folders, and the links that jobs find on their PATH.</summary>
    public void Prepare()
    {
        Directory.CreateDirectory(Home.AgentFolder, InstanceHome.OwnerOnly);
        foreach (var machine in Names)
            Directory.CreateDirectory(Store(machine));
        new AutoSysFolders(Home).Prepare();
        RequireShell();
    }

    public IReadOnlyList<string> RunningJobs() =>
        [.. Names.SelectMany(machine => AgentHost.RunningJobs(Store(machine))).Order(StringComparer.Ordinal)];

    public List<BackgroundProcess> BackgroundProcesses() =>
    [
        .. Names.SelectMany(machine => Agent.BackgroundProcesses.In(Store(machine)))
            .OrderBy(process => process.Job, StringComparer.Ordinal).ThenBy(process => process.Pid),
    ];

    /// <summary>Returns the jobs that were running.</summary>
    public async Task<IReadOnlyList<string>> KillJobsAsync()
    {
        var running = RunningJobs();
        await Task.WhenAll(Names.Select(machine => AgentHost.KillAllAsync(Store(machine))));
        return running;
    }

    private static async Task RunUntilCancelledAsync(AgentHeartbeat heartbeat, CancellationToken stop) =>
        await heartbeat.RunAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    private void RequireShell()
    {
        try
        {
            if (JobShell.Find(Shell).Family == ShellFamily.Interpreter)
                throw new CommandException($"the default shell {Shell} is not sh, bash, ksh or csh");
        }
        catch (JobSetUpException)
        {
            throw new CommandException($"the default shell {Shell} is no program on this machine");
        }
    }

    private string Store(string machine) => Path.Combine(Home.AgentFolder, machine);

    private Dictionary<string, string> JobVariables()
    {
        Dictionary<string, string> variables = new() { ["TJOBS_HOME"] = Home.Folder };
        if (ThisProgram.DotnetRoot is { } root) variables["DOTNET_ROOT"] = root;
        return variables;
    }

    private AgentOptions Options(string machine) => new()
    {
        Instance = Home.Name,
        Machines = [machine],
        Folder = Store(machine),
        CommandsFolder = Home.CommandsFolder,
        CommandsForOthers = SharedCommands.Make,
        JobEnvironment = JobVariables(),
        FolderVariables = new AutoSysFolders(Home).VariablesFor,
        DefaultShell = Shell,
        InstanceKeys = InstanceKeys,
        AllowRoot = AllowRoot,
        RunAllAsSelf = RunAllAsSelf,
        Rehearse = Rehearse,
    };
}
