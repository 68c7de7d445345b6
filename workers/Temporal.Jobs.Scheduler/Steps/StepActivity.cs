using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporalio.Activities;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>A workflow's step: its inputs and all else that is due go through the engine in one commit.</summary>
internal sealed class StepActivity(Ledger ledger, SearchAttributes searchAttributes, ILogger log)
{
    [Activity(Names.StepActivity)]
    public Task<StepResult> StepAsync(StepRequest request)
    {
        var context = ActivityExecutionContext.Current;
        var (id, prefix) = (context.Info.WorkflowId!, Names.WorkflowId(ledger.Database.Instance, ""));

        // A workflow under any other id has no orders, but its signals count all the same.
        var lane = new Lane(id.StartsWith(prefix, StringComparison.Ordinal) ? id[prefix.Length..] : $"stray/{id}");
        return StepAsync(lane, context.Info.WorkflowRunId!, request, context.CancellationToken);
    }

    public async Task<StepResult> StepAsync(Lane lane, string execution, StepRequest request, CancellationToken cancel)
    {
        var poisons = new List<PoisonException>();
        while (true)
        {
            try
            {
                var (result, events) = await ledger.ChangeAsync(
                    change => Step(change, lane, execution, request, poisons), cancel);
                foreach (var line in events) EventLog.Write(log, line);
                return result;
            }
            catch (PoisonException poison) when (poisons.All(known => known.Input != poison.Input))
            {
                log.Error(poison.InnerException, "{Input} cannot be processed and is set aside", poison.Input);
                poisons.Add(poison);
            }
        }
    }

    private (StepResult Result, LedgerEvent[] Events) Step(
        LedgerChange change, Lane lane, string execution, StepRequest request, List<PoisonException> poisons)
    {
        change.OwnLane = lane;
        var processor = change.Processor;
        var endTurn = request.EndTurn ?? RootOf(lane, processor.Estate)?.State.EndTurn ?? 0;

        foreach (var received in request.Signals)
        {
            if (EventSignal.Read(received, processor.Zone) is not { } submission) continue;

            // One that is due is applied by this very step; a later one needs a scheduler to deliver it.
            var notify = submission.At is null ? null : ledger.Database.WorkChannel;
            Inbox.Add(change.Sql, submission with { At = submission.At ?? change.Row.Now }, notify);
        }
        foreach (var progress in request.Progress) processor.Apply(progress);
        var due = new DueWork(change, poisons);
        if (request.Reports.Count > 0) due.ApplyAllEvents();
        var repeats = new ReportIntake(change, execution).Apply(request.Reports);
        var hasMore = due.Apply();

        LedgerEvent[] events = [.. processor.Estate.Events];
        change.Save();

        var instance = ledger.Database.Instance;
        var root = RootOf(lane, processor.Estate);
        var result = new LanePlanner(change, instance, lane, root).Plan(execution, request, repeats, endTurn, hasMore);
        var news = root is null ? null : RunReporter.NewsOf(change, instance, root, request.Seen, result);
        return (result with { News = news is null ? null : news with { IsSearchable = searchAttributes.AreUsable } }, events);
    }

    private static Job? RootOf(Lane lane, Estate estate) =>
        lane.Job is { } name && estate.Jobs[name] is { Saved.BoxName: null } job ? job : null;
}
