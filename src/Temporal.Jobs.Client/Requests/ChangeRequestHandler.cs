using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;

namespace Temporal.Jobs.Client.Requests;

/// <summary>Carries out requests with the owner's credentials, each as its sender and under the lock.</summary>
internal sealed class ChangeRequestHandler(Database database)
{
    public async Task<RequestResult> CarryOutAsync(
        Sender sender, Func<LedgerChange, ChangeRequest> request, Action<Sql, RequestResult>? beforeCommit, CancellationToken cancel)
    {
        using var ledger = new Ledger(database) { User = sender.Name };
        try
        {
            return await ledger.ChangeAsync(
                change =>
                {
                    var policy = new Policy(AccessTable.Read(change.Sql), sender, change.Processor.Estate.Jobs);
                    var answer = NoteRefusals(change.Sql, request(change).Apply(change, policy, database));
                    beforeCommit?.Invoke(change.Sql, answer);
                    return answer;
                },
                cancel).ConfigureAwait(false);
        }
        catch (RolledBackException undone)
        {
            return database.Use(sql => NoteRefusals(sql, undone.Answer));
        }

        RequestResult NoteRefusals(Sql sql, RequestResult answer)
        {
            foreach (var refusal in answer.Refusals) AccessTable.RecordRefusal(sql, sender, refusal.Job, refusal.Reason);
            return answer;
        }
    }

    /// <summary>
    /// For a scheduler. A change commits with its answer, so that it is made once, and whatever else goes wrong with one
    /// login's request is that login's answer.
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
            answer = new() { Error = DatabaseFailures.IsDatabaseError(error) ? DatabaseFailures.Wrap(error).Message : error.Message };
        }
        using var connection = database.Connect();
        Keep(new(connection), answer);

        // Only the first answer is kept.
        void Keep(Sql sql, RequestResult kept) => RequestQueue.Answer(sql, database, waiting.Id, Json.Write(kept));
    }
}
