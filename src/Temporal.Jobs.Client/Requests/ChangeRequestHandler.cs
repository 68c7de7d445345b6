using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;

namespace Temporal.Jobs.Client.Requests;

/// <summary>
/// Carries out requests with the owner's credentials and under the instance lock, each with its sender's permissions.
/// </summary>
internal sealed class ChangeRequestHandler(Database database)
{
    public async Task<RequestResult> CarryOutAsync(
        Sender sender, Func<LedgerChange, ChangeRequest> request, Action<Sql, RequestResult>? beforeCommit,
        CancellationToken cancel)
    {
        using var ledger = new Ledger(database) { User = sender.Name };
        try
        {
            return await ledger.ChangeAsync(
                change =>
                {
                    var policy = new Policy(AccessTable.Read(change.Sql), sender, change.Processor.Estate.Jobs);
                    var answer = RecordRefusals(change.Sql, request(change).Apply(change, policy, database));
                    beforeCommit?.Invoke(change.Sql, answer);
                    return answer;
                },
                cancel).ConfigureAwait(false);
        }
        catch (RolledBackException rolledBack)
        {
            return database.Use(sql => RecordRefusals(sql, rolledBack.Answer));
        }

        RequestResult RecordRefusals(Sql sql, RequestResult answer)
        {
            foreach (var refusal in answer.Refusals) AccessTable.RecordRefusal(sql, sender, refusal.Job, refusal.Reason);
            return answer;
        }
    }

    /// <summary>
    /// Carries out a login's request in a scheduler. The change commits together with its answer, so it is made only once. Any
    /// failure that is not transient becomes the answer.
    /// </summary>
    public async Task AnswerAsync(WaitingRequest waiting, CancellationToken cancel)
    {
        RequestResult answer;
        try
        {
            var request = Json.Read<ChangeRequest>(waiting.Body);
            request.Validate();
            answer = await CarryOutAsync(
                new(waiting.Login, SenderKind.Login),
                change => RequestQueue.Take(change.Sql, waiting.Id)
                    ? request
                    : throw new JobsException("the request was withdrawn, and nothing was changed"),
                Keep,
                cancel).ConfigureAwait(false);
        }
        catch (Exception error) when (!DatabaseFailures.IsTransient(error) && error is not OperationCanceledException)
        {
            var shown = DatabaseFailures.IsDatabaseError(error) ? DatabaseFailures.Wrap(error) : error;
            answer = new() { Error = shown.Message };
        }
        using var connection = database.Connect();
        Keep(new(connection), answer);

        // Only the first answer is kept.
        void Keep(Sql sql, RequestResult kept) => RequestQueue.Answer(sql, database, waiting.Id, Json.Write(kept));
    }
}
