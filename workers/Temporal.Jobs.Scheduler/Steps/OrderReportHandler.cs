using System.Globalization;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Scheduler.Trust;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>An order that must be sent again, and how its last sending ended. A reply that is null was not trusted.</summary>
internal sealed record OrderRepeat(StoredOrder Stored, OrderReport Report, ReplyMessage? Reply);

/// <summary>Gives the answers to orders to the engine, and closes those that are settled.</summary>
internal sealed class OrderReportHandler(LedgerChange change, InputGuard guard)
{
    public void Apply(Verified<ProgressMessage> received)
    {
        if (!ReportVerifier.IsFromItsAgent(received, change.Processor.Estate)) return;
        var progress = received.Content.Progress;
        var open = change.Processor.Estate.Tries[progress.TryId]!;
        var input = $"The agent's report {progress.Kind} for {open.Job} {open.Run}/{open.Number}";
        guard.Apply(input, () => change.Processor.Apply(progress), cause => guard.Alarm($"{input} is set aside: {cause}."));
    }

    /// <summary>Gives each step's orders that must be sent again.</summary>
    public List<List<OrderRepeat>> Apply(IReadOnlyList<PendingStep> steps)
    {
        long[] ids = [.. steps.SelectMany(step => step.Reports, (_, received) => received.Report.OrderId)];
        var open = WorkOrders.Find(change.Sql, ids).ToDictionary(stored => stored.Id);
        List<List<OrderRepeat>> repeats = [.. steps.Select(step => Apply(step, open))];
        WorkOrders.Close(change.Writes, open.Keys.Except(repeats.SelectMany(each => each, (_, repeat) => repeat.Stored.Id)));
        return repeats;
    }

    private List<OrderRepeat> Apply(PendingStep step, Dictionary<long, StoredOrder> open)
    {
        var repeats = new List<OrderRepeat>();
        foreach (var received in step.Reports)
        {
            if (!open.TryGetValue(received.Report.OrderId, out var stored)) continue;
            var reply = new ReportVerifier(change).Verify(stored, received);
            if (reply is null || !Settle(stored, step.Execution, received.Report, reply))
                repeats.Add(new(stored, received.Report, reply));
        }
        return repeats;
    }

    /// <summary>Returns whether the order is settled. Of a report that cannot be applied, as much is kept as can be.</summary>
    private bool Settle(StoredOrder stored, string execution, OrderReport report, ReplyMessage reply)
    {
        var isSettled = true;
        var heldBack = new List<Job>();
        var ticket = new OrderMessage("", stored.Id, stored.Order).Ticket;
        var input = ticket is null
            ? $"The answer to order {stored.Id}"
            : $"The agent's report for {ticket.Job} {ticket.Run}/{ticket.Try} (order {stored.Id})";
        guard.Apply(input, () => isSettled = IsSettled(stored, execution, report, reply), Fallbacks());

        foreach (var job in heldBack.Distinct())
        {
            guard.Apply(
                $"The start of {job.Name}", () => change.Processor.StartIfReady(job),
                cause => guard.Alarm($"{job.Name} should start, but its start cannot be recorded: {cause}."));
        }
        return isSettled;

        Action<string>[] Fallbacks()
        {
            // Without its answer the machine would stay Missing for ever, so the step is repeated instead.
            if (stored.Order is ProbeOrder) return [];
            if (ticket is null || reply.Outcome is not { } outcome)
                return [cause => guard.Alarm($"{input} is set aside: {cause}.")];

            var result = $"{outcome.Kind}, exit code {outcome.ExitCode?.ToString(CultureInfo.InvariantCulture) ?? "none"}";
            return
            [
                // The fault may lie with a job that this one's end starts.
                _ => ApplyHoldingStarts(reply),
                cause =>
                {
                    ApplyHoldingStarts(reply with { Outcome = WithoutText(outcome) });
                    guard.Alarm($"{input} is recorded without its text: {cause}.");
                },
                cause =>
                {
                    change.Processor.CloseTryOnly(ticket.Id, outcome);
                    SetAside(cause);
                },
                SetAside,
            ];

            void SetAside(string cause) => guard.Alarm(
                $"{input} is set aside: {cause}. It said: {result}. The job keeps its status until CHANGE_STATUS sets another.");
        }

        void ApplyHoldingStarts(ReplyMessage applied)
        {
            change.Processor.StartGate = (job, _) =>
            {
                heldBack.Add(job);
                return false;
            };
            isSettled = IsSettled(stored, execution, report, applied);
            change.Processor.StartGate = null;
        }
    }

    private static TryOutcome WithoutText(TryOutcome outcome) => new(outcome.Kind)
    {
        ExitCode = outcome.ExitCode,
        Pid = outcome.Pid,
        StartedAt = outcome.StartedAt,
        EndedAt = outcome.EndedAt,
        SpawnFailed = outcome.SpawnFailed,
        Output = outcome.Output,
    };

    private bool IsSettled(StoredOrder stored, string execution, OrderReport report, ReplyMessage reply)
    {
        var processor = change.Processor;
        switch (stored.Order)
        {
            case StartOrder start:
                // An activity that failed or timed out says nothing about the process, which only its claim can.
                var outcome = reply.Outcome ?? new(OutcomeKind.Detached);
                if (outcome.StartedAt is not null && !reply.KnowsFeatures)
                    outcome = outcome with { Ignored = AgentFeatures.IgnoredByFirstRelease(start) };
                return !processor.Apply(start.Ticket.Id, outcome, report.IsFirstSending && stored.OnlyHolder == execution);

            case SignalOrder signal when reply.Outcome?.Kind is OutcomeKind.WrongStore:
                return processor.Estate.Tries[signal.Ticket.Id] is not { EndedAt: null };

            case SignalOrder signal when report.Error is not null || reply.Outcome?.Kind is OutcomeKind.Detached:
                // A kill may be repeated; any other signal may have been delivered, and means something each time.
                if (!signal.IsKill)
                    processor.Raise(
                        Alarm.EventHandlerError, signal.Ticket.Job,
                        "SEND_SIGNAL may not have arrived: it was interrupted, or came before the process had started.");
                return !signal.IsKill;

            case SignalOrder { IsTombstone: true, Ticket: var ticket }:
                if (reply.Outcome?.StartedAt is not null)
                    processor.Raise(
                        Alarm.Chase, ticket.Job,
                        $"{ticket.Job} {ticket.Run}/{ticket.Try} started on {ticket.Machine}, though its order was taken back.");
                return true;

            case SignalOrder signal:
                if (reply.Outcome is { } ended) processor.Apply(signal.Ticket.Id, ended);
                return true;

            case ProbeOrder probe:
                if (reply.Reading is not null) processor.Apply(probe, reply.Reading);
                return reply.Reading is not null;

            case ChooseOrder choice:
                processor.Apply(choice, reply.Answer, report.Error);
                return true;

            case MailOrder mail when report.Error is not null:
                processor.Raise(
                    Alarm.EventHandlerError, mail.Job,
                    StorableText.From($"Mail to {string.Join(", ", mail.To)} was not sent: {report.Error}", 2000), mails: false);
                return true;

            default:
                return true;
        }
    }
}
