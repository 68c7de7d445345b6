using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Scheduler.Trust;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>Works out from the ledger what a lane's workflow does next.</summary>
internal sealed class LanePlanner(LedgerChange change, string instance, Lane lane, Job? root, InstanceKeys keys)
{
    // Together they stay under Temporal's 2,000 pending activities.
    private const int MostRunningStarts = 1500;
    private const int MostRunningOthers = 400;

    // A step's result is one payload, of at most 2 MiB.
    private const int OrdersPerPage = 250;
    private const int BytesPerPage = 500_000;

    private static readonly TimeSpan RepeatPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan DistrustPause = TimeSpan.FromSeconds(5);
    private static readonly Duration LongestTimer = Duration.FromDays(365);

    private readonly Estate _estate = change.Processor.Estate;
    private readonly TimeSpan _patience = TimeSpan.FromSeconds(change.Row.Settings.AgentPatienceSeconds);
    private SigningKey? _key;

    public StepResult Plan(string execution, StepRequest request, List<Repeat> repeats, long endTurn, bool hasMore)
    {
        var runIsOver = root?.State.EndTurn > endTurn;
        var result = new StepResult { EndTurn = endTurn, HasMore = hasMore };
        var inHand = request.RunningStarts + request.RunningOthers + repeats.Count;
        if ((runIsOver && root!.IsBusy && inHand == 0) || HasPassedOpenOrders(request))
        {
            Lanes.Keep(change.Writes, lane);
            return result with { StartsAnew = true };
        }

        var work = Lanes.WorkOf(change.Sql, lane);
        var timed = work.NextTimerJob is null ? null : _estate.Jobs[work.NextTimerJob];
        var timerIsNear = timed?.NextTimer?.Due <= change.Row.Now + Lanes.LookAhead;
        if (!hasMore && !work.HasOrders && root?.IsBusy != true && (runIsOver || !timerIsNear))
        {
            Close(reopenForTimer: timerIsNear);
            return result with { Closing = runIsOver ? ClosingOf(root!) : new("Nothing is due.", Failed: false) };
        }

        Lanes.Keep(change.Writes, lane);
        result = result with { Timer = timed?.NextTimer is { } timer ? WakeFor(timed, timer) : null };
        return work.HasOrders ? WithOrders(result, execution, request, repeats) : result;
    }

    private static Closing ClosingOf(Job root) => new(
        $"{root.Name} run {root.State.Run}: {root.Status.Word()}", root.Status is JobStatus.Failure or JobStatus.Terminated);

    /// <summary>After a restore, orders are open again that the execution is done with. Its successor reads them all.</summary>
    private bool HasPassedOpenOrders(StepRequest request) => request.LastStartOrder + request.LastOtherOrder > 0
        && WorkOrders.OpenUpTo(change.Sql, lane, request.LastStartOrder, request.LastOtherOrder)
            .Except(request.InHand).Except(request.Reports.Select(report => report.OrderId)).Any();

    private void Close(bool reopenForTimer)
    {
        if (!reopenForTimer)
        {
            Lanes.Remove(change.Writes, lane);
            return;
        }
        Lanes.Keep(change.Writes, lane, change.Row.Now + Duration.FromSeconds(1));
        change.NotifySchedulers();
    }

    private WakeTimer WakeFor(Job job, JobTimer timer)
    {
        var what = timer.Kind switch
        {
            TimerKind.MaxRunTime => "max_run_alarm",
            TimerKind.TermRunTime => "term_run_time",
            TimerKind.Retry => "next try",
            TimerKind.AgentOverdue => "its agent must have answered",
            TimerKind.WindowOpens => "run_window opens",
            TimerKind.StartTime => "start time",
            TimerKind.MustStart => "must_start_times",
            TimerKind.MustComplete => "must_complete_times",
            _ => "auto_delete",
        };
        var wait = Duration.Max(Duration.FromMilliseconds(1), Duration.Min(timer.Due - change.Row.Now, LongestTimer));
        return new(timer.Due.ToDateTimeOffset(), wait.ToTimeSpan(), $"{job.Name}: {what}");
    }

    private StepResult WithOrders(StepResult result, string execution, StepRequest request, List<Repeat> repeats)
    {
        var repeatedStarts = repeats.Count(repeat => repeat.Stored.Order is StartOrder);
        var startRoom = Math.Clamp(MostRunningStarts - request.RunningStarts - repeatedStarts, 0, OrdersPerPage);
        var otherRoom = Math.Clamp(
            MostRunningOthers - request.RunningOthers - (repeats.Count - repeatedStarts), 0, OrdersPerPage);
        var taken = WorkOrders.Take(
            change.Sql, lane, execution, (request.LastStartOrder, startRoom), (request.LastOtherOrder, otherRoom));

        var assignments = repeats.ConvertAll(repeat => Assign(repeat.Stored, repeat));
        var bytes = 0;
        var page = taken.TakeWhile(stored => (bytes += stored.Size) - stored.Size < BytesPerPage).ToList();
        assignments.AddRange(page.Select(stored => Assign(stored, null)));
        var pageIsFull = page.Count < taken.Count || taken.Count >= OrdersPerPage;
        return result with
        {
            Assignments = assignments.ConvertAll(each => each with { ActivityId = Sending.ActivityId(execution, each.OrderId) }),
            HasMore = result.HasMore || pageIsFull,
        };
    }

    private Assignment Assign(StoredOrder stored, Repeat? last)
    {
        var lastOutcome = last?.Reply?.Outcome?.Kind;
        var order = stored.Order is StartOrder unsent
            ? unsent with { KnownStarted = _estate.Tries[unsent.Ticket.Id]?.StartedAt is not null }
            : stored.Order;
        var signed = (_key ??= keys.Current(change.Sql)).Sign(new OrderMessage(instance, stored.Id, order));
        var assignment = order switch
        {
            StartOrder start => To(start.Ticket.Machine, Names.RunActivity, Describe(start.Ticket)) with
            {
                // Once the agent is known to be away, the order just waits for it.
                DeliveryTimeout = lastOutcome == OutcomeKind.Undelivered ? null : 2 * _patience,

                // Watchers come in thousands and lose nothing by a slower check.
                HeartbeatTimeout = (start.Watch is null ? 3 : 12) * _patience,
            },
            SignalOrder { Ticket: var ticket } signal =>
                To(ticket.Machine, Names.SignalActivity, $"{(signal.IsKill ? "kill" : "signal")} {Describe(ticket)}") with
                {
                    HeartbeatTimeout = 3 * _patience,
                },
            ProbeOrder probe => To(probe.Machine, Names.ProbeActivity, $"is the agent for {probe.Machine} there?"),
            ChooseOrder choice => To(null, Names.ChooseActivity, $"choose a machine for {choice.Job}"),
            var mail => To(null, Names.MailActivity, $"mail: {((MailOrder)mail).Subject}"),
        };
        var mayFailAgainAtOnce = last?.Report.Error is not null || lastOutcome is OutcomeKind.WrongStore or OutcomeKind.Detached;
        return assignment with
        {
            IsRepeat = last is not null,
            Delay = last is { Reply: null } ? DistrustPause : mayFailAgainAtOnce ? RepeatPause : null,
        };

        Assignment To(string? machine, string activity, string summary) => new(
            stored.Id, activity, signed,
            machine is null ? Names.SchedulerQueue(instance) : Names.MachineQueue(instance, machine), summary);
    }

    private static string Describe(TryTicket ticket) => $"{ticket.Job} {ticket.Run}/{ticket.Try}";
}
