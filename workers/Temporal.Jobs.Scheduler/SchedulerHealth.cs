using System.Collections.Concurrent;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Scheduler;

/// <summary>Something that has been failing since a time, with its latest error. The times are this machine's.</summary>
internal sealed record OngoingFailure(DateTimeOffset Since, DateTimeOffset Last, string Cause)
{
    private const int MaxCauseLength = 500;

    public static OngoingFailure After(OngoingFailure? before, string cause)
    {
        var now = DateTimeOffset.UtcNow;
        return new(before?.Since ?? now, now, StorableText.From(cause.ReplaceLineEndings(" ").TrimEnd('.'), MaxCauseLength));
    }

    public TimeSpan Age => DateTimeOffset.UtcNow - Since;

    public TimeSpan TimeSinceLast => DateTimeOffset.UtcNow - Last;
}

/// <summary>Whether the database or Temporal answers this scheduler.</summary>
internal sealed class Reachability
{
    private long _upSince = Environment.TickCount64;

    /// <summary>Null while it answers.</summary>
    public OngoingFailure? Outage { get; private set; }

    /// <summary>Whether it has answered for this long, so that work and agents have had time to catch up.</summary>
    public bool HasBeenUpFor(TimeSpan time) =>
        Outage is null && Environment.TickCount64 - Volatile.Read(ref _upSince) >= time.TotalMilliseconds;

    public void Failed(OngoingFailure outage) => Outage = outage;

    public void Recovered()
    {
        Volatile.Write(ref _upSince, Environment.TickCount64);
        Outage = null;
    }
}

/// <summary>What the parts of one scheduler know to be failing. They write it, and the watchdog reads it.</summary>
internal sealed class SchedulerHealth
{
    public Reachability Database { get; } = new();

    public Reachability Temporal { get; } = new();

    /// <summary>The loops that have thrown, keyed by their purpose.</summary>
    public ConcurrentDictionary<string, OngoingFailure> Loops { get; } = [];

    /// <summary>The workflows whose latest step failed.</summary>
    public ConcurrentDictionary<WorkflowKey, OngoingFailure> Steps { get; } = [];

    /// <summary>The workflows that were stuck in Temporal at the last sweep.</summary>
    public IReadOnlyDictionary<WorkflowKey, OngoingFailure> Workflows { get; set; } =
        new Dictionary<WorkflowKey, OngoingFailure>();

    /// <summary>Set while Temporal refuses the signals that wake workflows.</summary>
    public OngoingFailure? Signals { get; set; }
}
