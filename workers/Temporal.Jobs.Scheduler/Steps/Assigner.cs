using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>Signs an order, and says on which queue and with what timeouts an execution must send it.</summary>
internal sealed class Assigner(LedgerChange change, string instance, string execution, Lazy<SigningKey> key)
{
    private static readonly TimeSpan RepeatPause = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan DistrustPause = TimeSpan.FromSeconds(5);

    private readonly TimeSpan _patience = TimeSpan.FromSeconds(change.Row.Settings.AgentPatienceSeconds);

    public Assignment Assign(StoredOrder stored, Repeat? last)
    {
        var lastOutcome = last?.Reply?.Outcome?.Kind;
        var order = stored.Order is StartOrder unsent
            ? unsent with { KnownStarted = change.Processor.Estate.Tries[unsent.Ticket.Id]?.StartedAt is not null }
            : stored.Order;
        var signed = key.Value.Sign(new OrderMessage(instance, stored.Id, order));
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
            ActivityId = Sending.ActivityId(execution, stored.Id),
            IsRepeat = last is not null,
            Delay = last is { Reply: null } ? DistrustPause : mayFailAgainAtOnce ? RepeatPause : null,
        };

        Assignment To(string? machine, string activity, string summary) => new(
            stored.Id, activity, signed,
            machine is null ? Names.SchedulerQueue(instance) : Names.MachineQueue(instance, machine), summary);
    }

    private static string Describe(TryTicket ticket) => $"{ticket.Job} {ticket.Run}/{ticket.Try}";
}
