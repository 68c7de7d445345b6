using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Store.Trust;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Scheduler.Trust;

/// <summary>A report whose reply has had its signature checked, which needs no lock.</summary>
internal sealed record VerifiedReport(OrderReport Report, Verified<ReplyMessage>? Reply);

/// <summary>Accepts a reply only from the key that its order was for. Any other raises one alarm for the order.</summary>
internal sealed class ReportVerifier(LedgerChange change)
{
    public static bool IsFromItsAgent(Verified<ProgressMessage> received, Estate estate) =>
        received.Content.Progress?.TryId is { } id && !id.Contains('\0') && estate.Tries[id]?.Ticket?.Store == received.Signer;

    /// <summary>Null if the order must be sent again because one side did not trust the other.</summary>
    public ReplyMessage? Verify(StoredOrder stored, VerifiedReport received)
    {
        var ticket = new OrderMessage("", stored.Id, stored.Order).Ticket;
        var nothing = new ReplyMessage(stored.Id, ticket?.Id);
        var machine = ticket?.Machine ?? (stored.Order as ProbeOrder)?.Machine;
        if (received.Report is { IsRefused: true, Error: Names.NotSignedRefusal } && stored.Order is TypedStartOrder typed)
            return nothing with { Outcome = Unreadable(typed) };
        if (received.Report.IsRefused)
            return Distrust(stored, ticket, $"The agent for {machine} refuses this instance's orders: {received.Report.Error}");
        if (received.Report.IsUndelivered) return nothing with { Outcome = new(OutcomeKind.Undelivered) };
        if (received.Report.Error is not null || stored.Order is MailOrder) return nothing;
        if (received.Reply is { Content: var reply } verified && (reply.OrderId, reply.TryId) == (stored.Id, ticket?.Id))
        {
            if (MayAnswer(verified, ticket, machine)) return reply;

            // Any agent that could serve the machine may say that it is not the one.
            if (ticket is not null && reply.Outcome?.Kind == OutcomeKind.WrongStore && MayServe(verified, ticket.Machine))
                return nothing with { Outcome = new(OutcomeKind.WrongStore) };
        }
        return Distrust(stored, ticket, machine is null
            ? "An answer for a machine's script is ignored: its signature is not the one expected."
            : $"An answer for {machine} is ignored: it is from an agent that is not trusted for it; see 'tjobs keys'.");
    }

    /// <summary>An agent of release 0.1.0 gives the same reason for an order that it cannot read as for a wrong key.</summary>
    private static TryOutcome Unreadable(TypedStartOrder order) => new(OutcomeKind.Unreadable)
    {
        Message = $"The agent for {order.Ticket.Machine} cannot read the order: it is too old for "
            + (order.Needs is { } needs ? $"{string.Join(" and ", needs)} " : $"jobs of type {order.JobType} ")
            + "and must be upgraded, or else its key is wrong (see 'tjobs keys').",
    };

    private bool MayAnswer(Verified<ReplyMessage> reply, TryTicket? ticket, string? machine) =>
        ticket is not null ? reply.Signer == ticket.Store
        : machine is not null ? reply.Signer == reply.Content.Reading?.Store && MayServe(reply, machine)
        : InstanceKeys.Public(change.Sql).Any(key => PublicKey.IdOf(key) == reply.Signer);

    private bool MayServe(Verified<ReplyMessage> reply, string machine) =>
        AgentPins.MayServe(change.Sql, machine, reply.Signer, reply.Content.Passes);

    private ReplyMessage? Distrust(StoredOrder stored, TryTicket? ticket, string text)
    {
        if (DistrustedOrders.Mark(change.Sql, stored.Id))
            change.Processor.Raise(Alarm.EventHandlerError, ticket?.Job, StorableText.From(text, 500));
        return null;
    }
}
