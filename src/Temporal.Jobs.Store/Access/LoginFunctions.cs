using System.Diagnostics;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Store.Access;

/// <summary>Calls the database functions through which a restricted login acts. Each records the login's name.</summary>
internal static class LoginFunctions
{
    /// <summary>Null if the connection has the owner's rights, or there is no instance yet.</summary>
    public static Sender? SenderOf(Sql sql) => sql.Single(
        "select session_user::text where not has_table_privilege(to_regclass('instance')::oid, 'update')",
        row => new Sender(row.GetString(0), SenderKind.Login));

    /// <summary>Returns the event's id, or null if its key was sent before.</summary>
    public static long? Send(Sql sql, Submission submission) => sql.Single(
        "select send_as_login($1, $2, $3::jsonb, $4::timestamptz)", row => row.GetInt64OrNull(0),
        submission.Key, submission.Priority, SentEventJson.Write(submission.Event), submission.At);

    public static void RecordRefusal(Sql sql, string? job, string reason) =>
        sql.Execute("select note_refusal($1::text, $2)", job, reason);

    /// <summary>Returns a scheduler's answer. If none takes the request in time, it withdraws it and returns null.</summary>
    public static async Task<string?> AskAsync(Database database, string request, TimeSpan timeout, CancellationToken cancel)
    {
        using var answers = new Listener(database, RequestQueue.AnswerChannel(database));
        var sql = new Sql(answers.Sql.Connection) { TimeoutSeconds = 0 };
        var id = sql.Single("select ask($1)", row => row.GetInt64(0), request);
        var waited = Stopwatch.StartNew();
        while (true)
        {
            var withdraws = waited.Elapsed >= timeout || cancel.IsCancellationRequested;
            var answer = sql.Single("select take_answer($1, $2)", row => row.GetStringOrNull(0), id, withdraws);
            if (answer is not null) return answer;
            if (withdraws)
            {
                cancel.ThrowIfCancellationRequested();
                return null;
            }
            try
            {
                await answers.WaitAsync(timeout - waited.Elapsed, cancel).ConfigureAwait(false);
            }
            catch (OperationCanceledException)
            {
                // The next iteration withdraws the request.
            }
        }
    }
}
