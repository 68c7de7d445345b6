using Temporal.Jobs.Agent.JobTypes;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Agent;

internal sealed record AgentOptions
{
    public required string Instance { get; init; }

    /// <summary>The machine names that this agent answers for.</summary>
    public required IReadOnlyList<string> Machines { get; init; }

    /// <summary>The claim store. It belongs on a local disk that survives a reboot.</summary>
    public required string Folder { get; init; }

    /// <summary>The agent acts only on what one of them signed.</summary>
    public IReadOnlyList<AgentKey> InstanceKeys { get; init; } = [];

    /// <summary>Whether a job may run with uid 0.</summary>
    public bool AllowRoot { get; init; }

    /// <summary>Comes first on each job's PATH, whatever the profile does.</summary>
    public string? CommandsFolder { get; init; }

    /// <summary>
    /// Returns a world-readable commands folder for other users' jobs, which may be unable to reach
    /// <see cref="CommandsFolder"/>.
    /// </summary>
    public Func<string?>? CommandsForOthers { get; init; }

    /// <summary>Extra variables for each job. It gets none of the agent's own.</summary>
    public IReadOnlyDictionary<string, string> JobEnvironment { get; init; } = new Dictionary<string, string>();

    /// <summary>Gives AUTOSYS, AUTOUSER and AUTOROOT for an owner's job, as folders that this owner can reach.</summary>
    public Func<Account, IReadOnlyDictionary<string, string>> FolderVariables { get; init; } =
        _ => new Dictionary<string, string>();

    /// <summary>The shell of jobs that name none.</summary>
    public string DefaultShell { get; init; } = Shells.Standard;

    /// <summary>Run every owner's jobs as the agent's user.</summary>
    public bool RunAllAsSelf { get; init; }

    /// <summary>Execute and open nothing that an order names: each try succeeds at once.</summary>
    public bool Rehearse { get; init; }

    /// <summary>Sourced, if it exists, for a job that names no profile, or before its profile in a chain.</summary>
    public string DefaultProfile { get; init; } = "/etc/auto.profile";

    /// <summary>The jobs' soft limit on open files. Null leaves them the one that .NET raised.</summary>
    public long? OpenFiles { get; init; } = OpenFileLimit.Original;

    /// <summary>Runners beyond those in <see cref="JobRunners"/>, for tests.</summary>
    public IReadOnlyList<JobRunner> ExtraRunners { get; init; } = [];

    public TimeSpan SignalPause { get; init; } = TimeSpan.FromSeconds(5);

    /// <summary>How long the claim and logs of a finished try stay.</summary>
    public TimeSpan KeepClaims { get; init; } = TimeSpan.FromDays(7);
}
