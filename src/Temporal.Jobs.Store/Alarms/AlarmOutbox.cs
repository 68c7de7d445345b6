using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Store.Alarms;

/// <summary>Which of the queued alarms to post.</summary>
internal enum OutboxChoice
{
    /// <summary>The oldest that has not been posted yet.</summary>
    New,

    /// <summary>The oldest whose post has failed.</summary>
    OldestFailed,

    /// <summary>Among the other failed ones, the one that has waited longest since its last post.</summary>
    OtherFailed,
}

/// <summary><see cref="IsFailing"/> is whether the last post, by any scheduler, failed.</summary>
internal sealed record OutboxState(bool HasNew, bool HasFailed, bool IsFailing);

/// <summary>The alarms whose posts have failed, with the number, age and last failure of the oldest.</summary>
internal sealed record FailedPosts(int Count, long? Number, Instant Since, string Failure);

/// <summary>
/// The alarms that the webhook has yet to accept. They are copied to a queue by following a cursor in the history, so that the
/// webhook adds no cost to raising an alarm.
/// </summary>
internal sealed class AlarmOutbox(Database database)
{
    private const int CopyBatchSize = 200;

    /// <summary>Releases the lock of a scheduler that freezes while it sends.</summary>
    private const string SetIdleTimeout = "set local idle_in_transaction_session_timeout = '60s'";

    /// <summary>Pending alarms that should have reached the history by now.</summary>
    private const string Stuck =
        "pending_alarm where position is null and not posted and raised_at < now() - interval '3 seconds'";

    private const string Failed = "webhook_queue where failed_at is not null";

    private static readonly string Uncopied =
        $"event e where e.kind = {(int)EventKind.Alarm} and e.position > (select position from alarm_webhook)";

    public static long Count(Sql sql) =>
        sql.Single($"select (select count(*) from {Uncopied}) + (select count(*) from webhook_queue)", row => row.GetInt64(0));

    public static FailedPosts? Failures(Sql sql) => sql.Single(
        $"select count(*) over ()::int, position, queued_at, failure from {Failed} order by id limit 1",
        row => new FailedPosts(row.GetInt32(0), row.GetInt64OrNull(1), row.GetInstant(2), row.GetString(3)));

    /// <summary>Creates the cursor, if there is none, at the end of the history, so that old alarms are not posted.</summary>
    public void Open() => database.Use(
        sql => sql.Execute("insert into alarm_webhook (position) select last_position from instance on conflict do nothing"));

    /// <summary>Queues the alarms that were raised since the last call.</summary>
    public OutboxState Fill() => database.Use(sql =>
    {
        if (sql.Single($"select exists (select from {Uncopied}) or exists (select from {Stuck})", row => row.GetBoolean(0)))
            Copy(sql);
        return sql.Single(
            $"""
            select exists (select from webhook_queue where failed_at is null), exists (select from {Failed}),
                   exists (select from alarm_webhook where failing)
            """,
            row => new OutboxState(row.GetBoolean(0), row.GetBoolean(1), row.GetBoolean(2)))!;
    });

    /// <summary>Gives up on the failed alarms that an operator has closed, and on those that are a week old.</summary>
    public void DropAbandoned() => database.Use(sql => sql.Execute(
        $"""
        delete from {Failed} and (queued_at < now() - interval '7 days'
            or position in (select position from alarm_response where state = {(int)AlarmState.Closed}))
        """));

    /// <summary>
    /// Passes one alarm to <paramref name="post"/>, which returns why it failed, or null. Returns whether the post succeeded, or
    /// null if there is no such alarm or another scheduler is sending.
    /// </summary>
    public async Task<bool?> SendAsync(OutboxChoice choice, Func<WebhookMessage, Task<string?>> post)
    {
        using var connection = database.Connect();
        using var transaction = connection.BeginTransaction(System.Data.IsolationLevel.ReadCommitted);
        var sql = new Sql(connection);
        var rows = choice switch
        {
            OutboxChoice.New => "webhook_queue where failed_at is null order by id",
            OutboxChoice.OldestFailed => $"{Failed} order by id",
            _ => $"{Failed} and id > (select min(id) from {Failed}) order by failed_at",
        };
        if (!TryLock(sql)) return null;
        var next = sql.Single<(long, WebhookMessage)?>(
            $"select id, message from {rows} limit 1", row => (row.GetInt64(0), row.GetJson<WebhookMessage>(1)));
        if (next is not var (id, message)) return null;

        var failure = await post(message);
        if (failure is null) sql.Execute("delete from webhook_queue where id = $1", id);
        else sql.Execute("update webhook_queue set failed_at = clock_timestamp(), failure = $2 where id = $1", id, failure);
        sql.Execute("update alarm_webhook set failing = $1 where failing <> $1", failure is not null);
        transaction.Commit();
        return failure is null;
    }

    private static bool TryLock(Sql sql)
    {
        sql.Execute(SetIdleTimeout);
        return sql.Single("select true from alarm_webhook for update skip locked", row => row.GetBoolean(0));
    }

    private void Copy(Sql sql)
    {
        using var transaction = sql.Connection.BeginTransaction(System.Data.IsolationLevel.ReadCommitted);
        if (!TryLock(sql)) return;

        var messages = new List<WebhookMessage>();
        var recorded = sql.Query(
            $"select {History.Columns} from {Uncopied} order by e.position limit {CopyBatchSize}", History.Read);
        if (recorded is [.., var last])
        {
            sql.Execute("update alarm_webhook set position = $1", last.Position);
            var posted = sql.Query(
                "delete from pending_alarm where position <= $1 returning position", row => row.GetInt64(0), last.Position);
            messages.AddRange(recorded.ExceptBy(posted, alarm => alarm.Position).Select(
                alarm => WebhookMessage.Of(
                    database.Instance, $"{alarm.Position}", alarm.ProcessedAt, alarm.Position, alarm.Line)));
        }

        messages.AddRange(sql.Query(
            $"""
            with taken as (
                update pending_alarm set posted = true where id in (select id from {Stuck} for update skip locked) returning *)
            select id, raised_at, line from taken order by id
            """,
            row => WebhookMessage.Of(
                database.Instance, $"p{row.GetInt64(0)}", row.GetInstant(1), null, row.GetJson<LedgerEvent>(2))));

        var jobs = sql.Query(
            "select name, attributes from job where name = any($1)",
            row => (row.GetString(0), StoredEstate.Attributes(row, 1)),
            [messages.Select(message => message.Job).OfType<string>().Distinct().ToArray()]).ToDictionary();
        messages = messages.ConvertAll(message => message.WithTicketFields(jobs.GetValueOrDefault(message.Job ?? "")));

        var batch = new Writing.Batch(sql);
        batch.Insert("webhook_queue", messages.Select(message => new { Position = message.Number, message }));
        batch.Send();
        transaction.Commit();
    }
}
