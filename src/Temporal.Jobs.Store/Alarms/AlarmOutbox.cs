using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Store.Alarms;

/// <summary>The alarms that the webhook has yet to take. It is a cursor in the history, so raising one costs no more.</summary>
internal sealed class AlarmOutbox(Database database)
{
    /// <summary>Frees the turn of a scheduler that freezes while it sends.</summary>
    private const string CutOff = "set local idle_in_transaction_session_timeout = '60s'";

    private static readonly string Waiting =
        $"event e where e.kind = {(int)EventKind.Alarm} and e.position > (select position from alarm_webhook)";

    public static long Count(Sql sql) => sql.Single($"select count(*) from {Waiting}", row => row.GetInt64(0));

    /// <summary>The first time, it starts at the present, so that old alarms wake nobody.</summary>
    public void Open() => database.Use(
        sql => sql.Execute("insert into alarm_webhook (position) select last_position from instance on conflict do nothing"));

    /// <summary>
    /// Hands over the oldest, which counts as taken once <paramref name="send"/> has returned. False if there is none, or if
    /// another scheduler is sending.
    /// </summary>
    public async Task<bool> SendNextAsync(Func<RecordedEvent, Task> send)
    {
        using var connection = database.Connect();
        var sql = new Sql(connection);
        if (Oldest(sql) is null) return false;

        using var transaction = connection.BeginTransaction(System.Data.IsolationLevel.ReadCommitted);
        sql.Execute(CutOff);
        if (!sql.Single("select true from alarm_webhook for update skip locked", row => row.GetBoolean(0))) return false;
        if (Oldest(sql) is not { } alarm) return false;
        await send(alarm);
        sql.Execute("update alarm_webhook set position = $1", alarm.Position);
        transaction.Commit();
        return true;
    }

    private static RecordedEvent? Oldest(Sql sql) =>
        sql.Single($"select {History.Columns} from {Waiting} order by e.position limit 1", History.Read);
}
