using NodaTime;

namespace Temporal.Jobs.Engine.Model;

/// <summary>One line of the instance's history.</summary>
internal sealed record LedgerEvent(EventKind Kind, Instant At)
{
    public long? JobId { get; init; }
    public string? Job { get; init; }
    public long Run { get; init; }
    public int Try { get; init; }
    public JobStatus? Status { get; init; }
    public Alarm? Alarm { get; init; }
    public int? ExitCode { get; init; }
    public string? Machine { get; init; }
    public string? Text { get; init; }

    /// <summary>The sent event that this line records. Its effects follow as lines of their own.</summary>
    public long? SentId { get; init; }

    /// <summary>Set on the comment that says why the sent event with this id had no effect.</summary>
    public long? DeclinedId { get; init; }

    /// <summary>Marks a transient status that conditions never saw, such as that of a failed try that is retried.</summary>
    public bool IsPassing { get; init; }

    public bool IsStatusChange => Kind == EventKind.ChangeStatus && SentId is null;
}
