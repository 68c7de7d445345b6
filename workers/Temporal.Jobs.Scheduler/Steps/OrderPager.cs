using NodaTime;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>Hands a workflow as many of its open orders as stay within Temporal's limits.</summary>
internal sealed class OrderPager(LedgerChange change, PendingStep step, ActivityRequestFactory requests)
{
    // Together they stay under Temporal's 2,000 pending activities.
    private const int MaxRunningStarts = 1500;
    private const int MaxRunningOthers = 400;

    /// <summary>Temporal does one thing at a time for a workflow, so a kill would wait behind every start that is sent.</summary>
    private const int MaxStartsUnderWay = 100;

    // A step's result is one payload, of at most 2 MiB.
    private const int OthersPerPage = 250;
    private const int BytesPerPage = 700_000;

    /// <summary>Roughly what the signature and the activity's options add to an order.</summary>
    private const int BytesPerRequest = 700;

    /// <summary>After this a start no longer counts as under way, so that one silent machine cannot stop the others.</summary>
    private readonly Duration _agentTimeout = Duration.FromSeconds(change.Row.Settings.AgentPatienceSeconds);

    public StepResult Fill(StepResult result, List<OrderRepeat> repeats)
    {
        var request = step.Request;
        var repeatedStarts = repeats.Count(repeat => repeat.Stored.Order is StartOrder);
        var (freePlaces, pace) = (MaxRunningStarts - request.RunningStarts - repeatedStarts, MaxStartsUnderWay - UnderWay());
        var startRoom = Math.Max(0, Math.Min(freePlaces, pace));
        var otherRoom = Math.Clamp(
            MaxRunningOthers - request.RunningOthers - (repeats.Count - repeatedStarts), 0, OthersPerPage);
        var taken = WorkOrders.Take(
            change.Sql, step.Workflow, step.Execution, (request.LastStartOrder, startRoom), (request.LastOtherOrder, otherRoom));

        var bytes = 0;
        var repeated = repeats.TakeWhile(repeat => Fits(repeat.Stored)).ToList();
        var page = taken.TakeWhile(Fits).ToList();
        List<StartOrder> starts = [.. page.Select(stored => stored.Order).OfType<StartOrder>()];
        var isPaced = starts.Count >= pace;

        // A try that only re-attaches sends no progress signal that would bring the workflow back for more.
        var hasMore = repeated.Count + page.Count < repeats.Count + taken.Count || page.Count - starts.Count >= OthersPerPage
            || (isPaced && starts.Any(start => change.Processor.Estate.Tries[start.Ticket.Id]?.StartedAt is not null));
        return result with
        {
            Assignments =
            [
                .. repeated.Select(repeat => requests.Create(repeat.Stored, repeat)),
                .. page.Select(stored => requests.Create(stored, null)),
            ],
            Deferred = [.. repeats.Skip(repeated.Count).Select(repeat => repeat.Stored.Id)],
            HasMore = result.HasMore || hasMore,
            Timer = isPaced && NextPace() is var next && !(result.Timer?.Due <= next.Due) ? next : result.Timer,
        };

        bool Fits(StoredOrder stored)
        {
            var hasRoom = bytes < BytesPerPage;
            bytes += stored.Size + BytesPerRequest;
            return hasRoom;
        }
    }

    private int UnderWay() => step.Request.RunningStarts == 0
        ? 0
        : WorkOrders.UnderWay(change.Sql, step.Workflow, step.Request.LastStartOrder, change.Row.Now - _agentTimeout);

    /// <summary>A round time, so that the steps until then keep one timer.</summary>
    private WakeTimer NextPace()
    {
        var (now, period) = (change.Row.Now.ToDateTimeOffset(), Math.Max(_agentTimeout.BclCompatibleTicks / 2, 1));
        var wait = TimeSpan.FromTicks(period - (now.UtcTicks % period));
        return new(now + wait, wait + TimeSpan.FromMilliseconds(1), "more starts");
    }
}
