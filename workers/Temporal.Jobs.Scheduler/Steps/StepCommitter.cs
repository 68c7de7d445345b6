using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Scheduler.Services;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>Makes steps: their inputs and all else that is due go through the engine in one commit.</summary>
internal sealed class StepCommitter(Ledger ledger, SearchAttributes searchAttributes, ILogger log)
{
    private readonly InstanceKeys _keys = new();

    /// <summary>Gives a result for each step. No two may be of the same workflow.</summary>
    public async Task<IReadOnlyList<StepResult>> CommitAsync(IReadOnlyList<PendingStep> steps)
    {
        var poisons = new PoisonInputs();
        while (true)
        {
            try
            {
                var (results, events) = await ledger.ChangeAsync(change => Make(change, steps, poisons));
                foreach (var line in events) SchedulerLog.Write(log, line);
                return results;
            }
            catch (PoisonException poison)
            {
                log.Error(poison.InnerException, "{Input} cannot be applied as it is", poison.Input);
                poisons.Add(poison);
            }
            catch (Exception error) when (!poisons.SavesEachInput && PoisonInputs.MayBeCausedByInput(error))
            {
                poisons.SavesEachInput = true;
            }
        }
    }

    private (List<StepResult> Results, List<LedgerEvent> Events) Make(
        LedgerChange change, IReadOnlyList<PendingStep> steps, PoisonInputs poisons)
    {
        change.SteppingWorkflows = [.. steps.Select(step => step.Workflow)];
        var estate = change.Processor.Estate;
        long[] endSequences = [.. steps.Select(step => step.Request.EndTurn ?? step.RootIn(estate)?.State.EndTurn ?? 0)];

        var guard = new InputGuard(change, poisons);
        foreach (var received in steps.SelectMany(step => step.Request.Signals))
        {
            guard.Apply(
                $"The signal {received.Place}", () => Store(change, received),
                cause => guard.Alarm($"A sendevent signal cannot be stored, and is set aside: {cause}."));
        }

        var reports = new OrderReportHandler(change, guard);
        foreach (var progress in steps.SelectMany(step => step.Progress)) reports.Apply(progress);
        var due = new DueInputs(change, guard);
        if (steps.Any(step => step.Reports.Count > 0)) due.ApplyAllEvents();
        var repeats = reports.Apply(steps);
        var hasMore = due.Apply();
        guard.Save();

        var key = new Lazy<SigningKey>(() => _keys.Current(change.Sql));
        return ([.. steps.Select(Plan)], guard.SavedEvents);

        StepResult Plan(PendingStep step, int index)
        {
            var (instance, root) = (ledger.Database.Instance, step.RootIn(estate));

            // One workflow is enough to come back for what is still due, but each waits for its own events.
            var comesBack = hasMore && (index == 0 || step.Request.Signals.Count > 0);
            var result = new StepResultBuilder(change, step, new(change, instance, step.Execution, key))
                .Plan(root, repeats[index], endSequences[index], comesBack);
            if (root is null) return result;

            var view = RunViewBuilder.Build(change, instance, root, step.Request.Seen, result, searchAttributes);
            return result with { News = view };
        }
    }

    private void Store(LedgerChange change, ReceivedSignal received)
    {
        if (EventSignal.Read(received, change.Processor.Zone) is not { } submission) return;

        // One that is due is applied by this very step; a later one needs a scheduler to deliver it.
        var notify = submission.At is null ? null : ledger.Database.WorkChannel;
        Inbox.Add(change.Sql, submission with { At = submission.At ?? change.Row.Now }, notify);
    }
}
