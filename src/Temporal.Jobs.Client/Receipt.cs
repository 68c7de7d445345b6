namespace Temporal.Jobs.Client;

/// <summary>Proof that an event is stored. It will take effect once, when it is due and a scheduler is running.</summary>
public sealed class Receipt
{
    /// <summary>For an application's tests. A real client cannot wait for such a receipt.</summary>
    /// <param name="id">The event's id.</param>
    public Receipt(long id) => Id = id;

    internal Receipt(long id, long? startedJobId) => (Id, StartedJobId) = (id, startedJobId);

    /// <summary>The <see cref="HistoryEntry.SentId"/> of the entry that records the event.</summary>
    public long Id { get; }

    internal long? StartedJobId { get; }
}
