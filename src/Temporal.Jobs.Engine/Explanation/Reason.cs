using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Explanation;

/// <summary>One sentence on why a job has not started, with the reasons behind it. Those with none are the root causes.</summary>
internal sealed record Reason(ReasonKind Kind, string Job, string Text)
{
    public Remedy? Remedy { get; init; }
    public IReadOnlyList<Reason> Causes { get; init; } = [];

    /// <summary>This reason and all below it, from the top.</summary>
    public IEnumerable<Reason> All() => Causes.SelectMany(cause => cause.All()).Prepend(this);
}

internal enum ReasonKind
{
    Waiting,
    Running,
    Retrying,
    Held,
    Iced,
    BoxNotRunning,
    HadItsTurn,
    StartTime,
    MissingCalendar,
    DayOff,
    WindowClosed,
    NotTriggered,
    Condition,
    Failed,
    OtherOutcome,
    StaleLookBack,
    Global,
    UndefinedJob,
    OtherInstance,
    MachineFull,
    Resource,
    AgentAbsent,
    Scheduler,
    Cycle,
    ExplainedElsewhere,
    MachineOffline,
    RunsInAutoSys,
}

/// <summary>A shell command that removes a reason. If it only sends events, <see cref="Events"/> lists them.</summary>
internal sealed record Remedy(string Command)
{
    public IReadOnlyList<SentEvent> Events { get; init; } = [];

    public static Remedy Send(Job job, params EventKind[] kinds) =>
        new(string.Join(" && ", kinds.Select(kind => $"sendevent -E {kind.AutoSysName()} -J {Quoted(job.Name)}")))
        {
            Events = [.. kinds.Select(kind => new SentEvent(kind) { Job = job.Name })],
        };

    public static Remedy Force(Job job) => Send(job, EventKind.ForceStartJob);

    public static Remedy SetGlobal(string name, string value) => new($"sendevent -E SET_GLOBAL -G {Quoted($"{name}={value}")}")
    {
        Events = [new(EventKind.SetGlobal) { Global = name, Value = value }],
    };

    /// <summary>Quotes a word for a shell, since people paste these commands.</summary>
    public static string Quoted(string word) =>
        word.Length > 0 && word.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '-' or '=')
            ? word
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
}
