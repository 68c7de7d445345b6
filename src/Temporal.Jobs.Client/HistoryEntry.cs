using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Client;

/// <summary>One line of an instance's history: a change of status, an alarm, a comment, or an event that was sent.</summary>
public sealed class HistoryEntry
{
    private readonly LedgerEvent _line;

    internal HistoryEntry(long cursor, LedgerEvent line) => (Cursor, _line) = (cursor, line);

    /// <summary>Give this to <see cref="JobsClient.FollowAsync"/> to go on with the next entry.</summary>
    public long Cursor { get; }

    /// <summary>The kind of entry.</summary>
    public EventType Type => (EventType)_line.Kind;

    /// <summary>When it happened.</summary>
    public DateTimeOffset At => _line.At.ToDateTimeOffset();

    /// <summary>The job, if it concerns one.</summary>
    public string? Job => _line.Job;

    /// <summary>The job's run number then.</summary>
    public long Run => _line.Run;

    /// <summary>The job's try number then.</summary>
    public int Try => _line.Try;

    /// <summary>For <see cref="EventType.ChangeStatus"/>, the status.</summary>
    public Status? Status => (Status?)_line.Status;

    /// <summary>For <see cref="EventType.Alarm"/>, a name such as JOBFAILURE.</summary>
    public string? Alarm => _line.Alarm?.AutoSysName();

    /// <summary>The exit code of a try that ended.</summary>
    public int? ExitCode => _line.ExitCode;

    /// <summary>The machine that the job was on.</summary>
    public string? Machine => _line.Machine;

    /// <summary>A comment or a reason; for <see cref="EventType.SetGlobal"/>, <c>name=value</c>.</summary>
    public string? Text => _line.Text;

    /// <summary>Set if the entry records an event that was sent. Its effects follow as entries of their own.</summary>
    public long? SentId => _line.SentId;

    /// <summary>Whether it is a status that conditions never saw, such as that of a failed try that is retried.</summary>
    public bool IsPassing => _line.IsPassing;
}
