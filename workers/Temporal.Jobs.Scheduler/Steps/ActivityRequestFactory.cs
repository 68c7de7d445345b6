using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.JobTypes;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>Signs an order, and says on which queue and with what timeouts an execution must send it.</summary>
internal sealed class ActivityRequestFactory(LedgerChange change, string instance, string execution, Lazy<SigningKey> key)
{
    /// <summary>With the default AgentPatience, this gives an agent 50 ms for each start of a burst.</summary>
    private const double StartsPerTimeout = 200;

    /// <summary>Temporal can be set to refuse a summary of over 400 bytes, and the activity with it.</summary>
    private const int MaxSummaryLength = 130;

    private static readonly TimeSpan RepeatPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan DistrustPause = TimeSpan.FromSeconds(5);

    private readonly TimeSpan _agentTimeout = TimeSpan.FromSeconds(change.Row.Settings.AgentPatienceSeconds);
    private long? _burst;

    public ActivityRequest Create(StoredOrder stored, OrderRepeat? last)
    {
        var lastOutcome = last?.Reply?.Outcome?.Kind;
        var order = stored.Order is StartOrder unsent ? WithProgress(unsent) : stored.Order;
        var signed = key.Value.Sign(new OrderMessage(instance, stored.Id, order));
        var request = order switch
        {
            StartOrder start =>
                To(Names.MachineQueue(instance, start.Ticket.Machine), Names.RunActivity, Describe(start.Ticket)) with
                {
                    // Once the agent is known to be away, the order just waits for it.
                    DeliveryTimeout = lastOutcome == OutcomeKind.Undelivered ? null : TimeToDeliver(stored),

                    // Watchers come in thousands and lose nothing by a slower check.
                    HeartbeatTimeout = (JobTypeTable.Find(start.TypeName()) is { MostlyWaits: true } ? 12 : 3) * _agentTimeout,
                },
            SignalOrder { IsKill: true, Ticket: var ticket } =>
                Signal(Names.UrgentQueue(instance, ticket.Machine), $"kill {Describe(ticket)}"),

            // Unlike a kill, a signal is lost if it overtakes its try's start.
            SignalOrder { Ticket: var ticket } =>
                Signal(Names.MachineQueue(instance, ticket.Machine), $"signal {Describe(ticket)}"),
            ProbeOrder { Machine: var machine } =>
                To(Names.UrgentQueue(instance, machine), Names.ProbeActivity, $"is the agent for {machine} there?"),
            ChooseOrder choice => To(Names.SchedulerQueue(instance), Names.ChooseActivity, $"choose a machine for {choice.Job}"),
            var mail => To(Names.SchedulerQueue(instance), Names.MailActivity, $"mail: {((MailOrder)mail).Subject}"),
        };
        var mayFailAgainAtOnce = last?.Report.Error is not null || lastOutcome is OutcomeKind.WrongStore or OutcomeKind.Detached;
        return request with
        {
            ActivityId = ActivityIds.ActivityId(execution, stored.Id),
            Summary = StorableText.From(request.Summary, MaxSummaryLength),
            IsRepeat = last is not null,
            Delay = last is { Reply: null } ? DistrustPause : mayFailAgainAtOnce ? RepeatPause : null,
        };

        ActivityRequest To(string queue, string activity, string summary) => new(stored.Id, activity, signed, queue, summary);

        ActivityRequest Signal(string queue, string summary) =>
            To(queue, Names.SignalActivity, summary) with { HeartbeatTimeout = 3 * _agentTimeout };
    }

    private StartOrder WithProgress(StartOrder order)
    {
        var open = change.Processor.Estate.Tries[order.Ticket.Id];
        var hasStarted = open?.StartedAt is not null;
        return order with
        {
            KnownStarted = hasStarted,
            Input = hasStarted ? null : order.Input,
            AlertsRecorded = open?.Alerts ?? 0,
        };
    }

    /// <summary>An agent that is working through a burst is not away, and taking its orders back would only slow it.</summary>
    private TimeSpan TimeToDeliver(StoredOrder start) =>
        (2 + ((_burst ??= start.StartsAround ?? WorkOrders.StartsAround(change.Sql, start.Id)) / StartsPerTimeout))
            * _agentTimeout;

    private static string Describe(TryTicket ticket) => $"{ticket.Job} {ticket.Run}/{ticket.Try}";
}
