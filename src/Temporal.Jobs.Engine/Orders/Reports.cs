using System.Text.Json.Serialization;

namespace Temporal.Jobs.Engine.Orders;

/// <summary>Which claim store answers for a machine, and how much of its CPU is idle, from 0 to 100.</summary>
internal sealed record MachineReading(string Store, double IdlePercent);

/// <summary>A report on a try that is still running.</summary>
internal sealed record TryProgress(string TryId, ProgressKind Kind, DateTimeOffset At)
{
    public int? Pid { get; init; }
    public string? Message { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<WatchAlert>? Alerts { get; init; }
}

/// <summary>One hit of a continuous trigger. A try's alerts are numbered from 1, so that each is recorded once.</summary>
internal sealed record WatchAlert(long Number, DateTimeOffset At, string Text);

[JsonConverter(typeof(JsonStringEnumConverter<ProgressKind>))]
internal enum ProgressKind
{
    Started,
    HeartbeatMissed,

    /// <summary><c>chk_files</c> failed for a watcher, which starts all the same.</summary>
    SpaceShort,

    Alerts,
}

/// <summary>How a try ended, or why its order has to be sent again.</summary>
internal sealed record TryOutcome(OutcomeKind Kind)
{
    public int? ExitCode { get; init; }
    public int? Pid { get; init; }

    /// <summary>Null if nothing started.</summary>
    public DateTimeOffset? StartedAt { get; init; }
    public DateTimeOffset? EndedAt { get; init; }
    public string? Message { get; init; }

    /// <summary>With <see cref="OutcomeKind.CouldNotStart"/>: the system refused the agent a new process.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool SpawnFailed { get; init; }

    /// <summary>With <see cref="OutcomeKind.CouldNotRun"/>: the agent refused the job's type, and nothing ran.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool TypeRefused { get; init; }

    /// <summary>The last lines of the command's standard error, joined into one. Null after a plain success.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? ErrorLines { get; init; }

    /// <summary>The same for a profile that wrote errors and let the job go on.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? ProfileErrors { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public CapturedOutput? Output { get; init; }

    /// <summary>A continuous trigger's last alerts, whose own reports its end may overtake.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public IReadOnlyList<WatchAlert>? Alerts { get; init; }

    /// <summary>Set by the scheduler: what the job asks for and its agent is too old to give.</summary>
    [JsonIgnore]
    public string? Ignored { get; init; }
}

[JsonConverter(typeof(JsonStringEnumConverter<OutcomeKind>))]
internal enum OutcomeKind
{
    /// <summary>The command ended by itself, or the watcher finished; the exit code gives the result.</summary>
    Exited,

    /// <summary>A kill or another signal ended it, or a kill came before it started.</summary>
    Killed,

    /// <summary>The job's own set-up is at fault, such as its profile or a log file. <c>n_retrys</c> applies.</summary>
    CouldNotRun,

    /// <summary>The agent could not start it, and nothing ran. MaxRestartTrys applies.</summary>
    CouldNotStart,

    /// <summary><c>chk_files</c> failed, and nothing ran. MaxRestartTrys applies.</summary>
    SpaceShort,

    /// <summary>It may have run, and nobody knows how it ended.</summary>
    Vanished,

    /// <summary>No end: the agent is shutting down and the try goes on. Send the order again.</summary>
    Detached,

    /// <summary>No end: an agent with another claim store took the order, and did nothing.</summary>
    WrongStore,

    /// <summary>No end: no agent took the order in time.</summary>
    Undelivered,

    /// <summary>No end: an agent could not read a <see cref="TypedStartOrder"/>. An earlier sending may have run.</summary>
    Unreadable,
}

/// <summary>The exit codes of a job that could not run.</summary>
internal static class ExitCodes
{
    public const int StdIn = 121;
    public const int StdOut = 122;
    public const int StdErr = 123;
    public const int NotFound = 127;
    public const int NotStarted = -655;
    public const int None = -656;
    public const int Vanished = -657;
}
