namespace Temporal.Jobs.Store.Access;

internal sealed record WaitingRequest(long Id, string Login, string Body);

/// <summary>
/// The queue of logins' change requests, as a scheduler uses it. A login can keep its own row locked, so nothing here waits for a
/// row lock.
/// </summary>
internal static class RequestQueue
{
    /// <summary>An older request is not started, so that one whose sender has died cannot take effect much later.</summary>
    public static readonly TimeSpan Timeout = TimeSpan.FromMinutes(1);

    private const string Unanswered = "select id from request where id = $1 and answer is null for update skip locked";

    public static string Channel(Database database) => $"{database.Schema}_request";

    public static string AnswerChannel(Database database) => $"{database.Schema}_answer";

    public static WaitingRequest? NextAfter(Sql sql, long id) => sql.Single(
        "select id, login, body from request where id > $1 and answer is null and asked_at > now() - $2 order by id limit 1",
        row => new WaitingRequest(row.GetInt64(0), row.GetString(1), row.GetString(2)), id, Timeout);

    /// <summary>Locks the request for this transaction, unless it was answered or withdrawn.</summary>
    public static bool Take(Sql sql, long id) => sql.Single(Unanswered, _ => true, id);

    public static void Answer(Sql sql, Database database, long id, string answer) => sql.Execute(
        $"update request set answer = $2, body = '' where id = ({Unanswered}) returning pg_notify($3, '')::text",
        id, answer, AnswerChannel(database));

    public static void RemoveForgotten(Sql sql) => sql.Execute(
        """
        delete from request
        where id in (select id from request where asked_at < now() - interval '1 hour' for update skip locked)
        """);
}
