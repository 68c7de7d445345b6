using NodaTime;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store.Queues;

/// <summary>
/// An event to send, with its sender and time. Events with the same <see cref="Key"/> count once. A null <see cref="At"/> means
/// now.
/// </summary>
internal sealed record Submission(string Key, string Sender, SentEvent Event)
{
    public const int DefaultPriority = 10;

    /// <summary>
    /// Room for a sender's own id and the prefix that a command or the console adds. An index entry holds about 2,700 bytes.
    /// </summary>
    private const int MaxKeyLength = 800;

    /// <summary>A day after the last year, which ends later in some zones than in UTC.</summary>
    private static readonly Instant EndOfTime = Instant.FromUtc(SentEvent.LastYear + 1, 1, 2, 0, 0);

    public SenderKind Door { get; init; } = SenderKind.Administrator;
    public Instant? At { get; init; }
    public int Priority { get; init; } = DefaultPriority;

    /// <summary>Why it cannot be stored, or null. Every way of sending checks this, except the SQL function.</summary>
    public string? ValidationError() => Event.ValidationError() ?? this switch
    {
        _ when Key.Length > MaxKeyLength || !StorableText.IsStorable(Key) =>
            "an event's id is too long, or holds a NUL or an unpaired surrogate",
        _ when At >= EndOfTime => $"an event's time is in the year {SentEvent.LastYear} at the latest",
        _ => null,
    };
}

/// <summary>An event that is due. Its payload is parsed only when it is applied, so that a bad one fails alone.</summary>
internal sealed record DueEvent(long Id, Sender Sender, Instant DueAt, int Priority, string Payload);

/// <summary>An event to signal, and the workflow that is to receive it.</summary>
internal sealed record Delivery(long Id, string Key, WorkflowKey Workflow, string Payload);

/// <summary>AutoSys's <c>que_status</c>.</summary>
internal enum SentState : short { Waiting = 0, Processed = 2, Failed = 3, Cancelled = 4 }

/// <summary>The events that were sent. Sending needs no scheduler and no lock; applying happens once, under the lock.</summary>
internal static class Inbox
{
    /// <summary>Returns the event's id, or null if its key was sent before.</summary>
    public static long? Add(Sql sql, Submission submission, string? notifyChannel) => sql.Single<long?>(
        """
        with added as (
            insert into sent_event (key, sender, priority, payload, due_at, deliver_at, door)
            select $1, $2, $3, $4::jsonb, due, due, $7 from (select greatest($5::timestamptz, now()) as due) as t
            on conflict (key) do nothing
            returning id)
        select id, case when $6 <> '' then pg_notify($6, '')::text end from added
        """,
        row => row.GetInt64(0),
        submission.Key, submission.Sender, submission.Priority, SentEventJson.Write(submission.Event), submission.At,
        notifyChannel ?? "", $"{submission.Door}");

    /// <summary>Locks the rows, so that an event is either cancelled or applied, never both.</summary>
    public static List<DueEvent> Due(Sql sql, Instant now, int limit) => sql.Query(
        """
        select id, sender, due_at, priority, payload, door from sent_event
        where state = 0 and due_at <= $1 order by due_at, id limit $2 for update
        """,
        row => new DueEvent(
            row.GetInt64(0), new(row.GetString(1), Enum.Parse<SenderKind>(row.GetString(5))), row.GetInstant(2), row.GetInt32(3),
            row.GetString(4)),
        now, limit);

    /// <summary>
    /// Sorts by priority. A sender's earlier events move ahead with an urgent one, so that they keep their order.
    /// </summary>
    public static IEnumerable<DueEvent> InPriorityOrder(IReadOnlyList<DueEvent> due)
    {
        var bestPriority = new Dictionary<string, int>();
        var urgency = new int[due.Count];
        for (var i = due.Count - 1; i >= 0; i--)
            urgency[i] = bestPriority[due[i].Sender.Name] = Math.Min(
                due[i].Priority, bestPriority.GetValueOrDefault(due[i].Sender.Name, int.MaxValue));
        return due.Index().OrderBy(item => urgency[item.Index]).Select(item => item.Item);
    }

    /// <summary>
    /// Only a waiting event changes, so that a failure noted late cannot overwrite another scheduler's success.
    /// </summary>
    public static void Finish(Batch batch, long id, string? error) => batch.Add(
        "update sent_event set state = $2, error = $3::text where id = $1 and state = 0",
        id, (short)(error is null ? SentState.Processed : SentState.Failed), error);

    /// <summary>
    /// Takes the events to signal, each with its job's workflow. No scheduler takes them again until
    /// <see cref="WorkflowTable.RepeatAfter"/> has passed.
    /// </summary>
    public static List<Delivery> TakeDeliveries(Sql sql, int limit) => sql.Query(
        """
        update sent_event e set deliver_at = now() + $1
        where id = any(array(
            select id from sent_event where state = 0 and deliver_at <= now()
            order by deliver_at limit $2 for update skip locked))
        returning id, key,
            (select s.tree from job j join job_state s on s.job_id = j.id where j.name = e.payload->>'job'), payload
        """,
        row => new Delivery(
            row.GetInt64(0), row.GetString(1),
            row.IsDBNull(2) ? WorkflowKey.Instance : WorkflowKey.OfJob(row.GetString(2)), row.GetString(3)),
        WorkflowTable.RepeatAfter, limit);

    public static void DeliverIn(Sql sql, long id, TimeSpan delay) =>
        sql.Execute("update sent_event set deliver_at = now() + $2 where id = $1 and state = 0", id, delay);
}
