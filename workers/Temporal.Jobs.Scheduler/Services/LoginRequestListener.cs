using Temporal.Jobs.Client.Requests;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;

namespace Temporal.Jobs.Scheduler.Services;

/// <summary>Answers the requests of logins, which may not change the instance themselves.</summary>
internal sealed class LoginRequestListener(Database database)
{
    /// <summary>Requests come by notification. This timeout only picks up one that a dead scheduler left unanswered.</summary>
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(15);

    public async Task RunAsync(CancellationToken stop)
    {
        using var listener = new Listener(database, RequestQueue.Channel(database));
        while (true)
        {
            for (var last = 0L; RequestQueue.NextAfter(listener.Sql, last) is { } waiting; last = waiting.Id)
                await new ChangeRequestHandler(database).AnswerAsync(waiting, stop);
            RequestQueue.RemoveForgotten(listener.Sql);
            await listener.WaitAsync(MaxWait, stop);
        }
    }
}
