using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Client;

/// <summary>One line of an instance's history: a change of status, an alarm, a comment, or an event that was sent.</summary>
public sealed class HistoryEntry
{
    /// <summary>For an application's tests.</summary>
    /// <param name="cursor">Its place in the history.</param>
    /// <param name="type">The kind of entry.</param>
    public HistoryEntry(long cursor, EventType type) => (Cursor, Type) = (cursor, type);

    internal HistoryEntry(long cursor, LedgerEvent line)
        : this(cursor, (EventType)line.Kind)
    {
        (At, Job, Run, Try) = (line.At.ToDateTimeOffset(), line.Job, line.Run, line.Try);
        (Status, Alarm, ExitCode) = ((Status?)line.Status, line.Alarm?.AutoSysName(), line.ExitCode);
        (Machine, Text, SentId, IsPassing) = (line.Machine, line.Text, line.SentId, line.IsPassing);
    }

    /// <summary>Give this to <see cref="JobsClient.FollowAsync"/> to go on with the next entry.</summary>
    public long Cursor { get; }

    /// <summary>The kind of entry.</summary>
    public EventType Type { get; }

    /// <summary>When it happened.</summary>
    public DateTimeOffset At { get; init; }

    /// <summary>The job, if it concerns one.</summary>
    public string? Job { get; init; }

    /// <summary>The job's run number then.</summary>
    public long Run { get; init; }

    /// <summary>The job's try number then.</summary>
    public int Try { get; init; }

    /// <summary>For <see cref="EventType.ChangeStatus"/>, the status.</summary>
    public Status? Status { get; init; }

    /// <summary>For <see cref="EventType.Alarm"/>, a name such as JOBFAILURE.</summary>
    public string? Alarm { get; init; }

    /// <summary>The exit code of a try that ended.</summary>
    public int? ExitCode { get; init; }

    /// <summary>The machine that the job was on.</summary>
    public string? Machine { get; init; }

    /// <summary>A comment or a reason; for <see cref="EventType.SetGlobal"/>, <c>name=value</c>.</summary>
    public string? Text { get; init; }

    /// <summary>Set if the entry records an event that was sent. Its effects follow as entries of their own.</summary>
    public long? SentId { get; init; }

    /// <summary>Whether it is a status that conditions never saw, such as that of a failed try that is retried.</summary>
    public bool IsPassing { get; init; }
}
