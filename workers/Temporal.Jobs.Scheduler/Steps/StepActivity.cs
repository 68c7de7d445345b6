using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Trust;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Activities;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>A workflow's step: its inputs and all else that is due go through the engine in one commit.</summary>
internal sealed class StepActivity(Ledger ledger, SearchAttributes searchAttributes, ILogger log)
{
    private readonly InstanceKeys _keys = new();

    [Activity(Names.StepActivity)]
    public Task<StepResult> StepAsync(StepRequest request)
    {
        var context = ActivityExecutionContext.Current;

        // The SDK also offers it on the task queue, where anybody's workflow could ask for it.
        if (!context.Info.IsLocal) throw new ApplicationFailureException("a step is a local activity", nonRetryable: true);
        var (id, prefix) = (context.Info.WorkflowId!, Names.WorkflowId(ledger.Database.Instance, ""));

        // A workflow under any other id has no orders, but its signals count all the same.
        var lane = new Lane(id.StartsWith(prefix, StringComparison.Ordinal) ? id[prefix.Length..] : $"stray/{id}");
        return StepAsync(lane, context.Info.WorkflowRunId!, request, context.CancellationToken);
    }

    public async Task<StepResult> StepAsync(Lane lane, string execution, StepRequest request, CancellationToken cancel)
    {
        var poisons = new List<PoisonException>();
        var heard = new Heard(
            [.. request.Progress.Select(signed => signed.Open<ProgressMessage>()).OfType<Opened<ProgressMessage>>()],
            [.. request.Reports.Select(report => new HeardReport(report, report.Reply?.Open<ReplyMessage>()))]);
        while (true)
        {
            try
            {
                var (result, events) = await ledger.ChangeAsync(
                    change => Step(change, lane, execution, request, heard, poisons), cancel);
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
        LedgerChange change, Lane lane, string execution, StepRequest request, Heard heard, List<PoisonException> poisons)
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
        foreach (var told in heard.Progress.Where(told => ReportCheck.IsFromItsAgent(told, processor.Estate)))
            processor.Apply(told.Content.Progress);
        var due = new DueWork(change, poisons);
        if (request.Reports.Count > 0) due.ApplyAllEvents();
        var repeats = new ReportIntake(change, execution).Apply(heard.Reports);
        var hasMore = due.Apply();

        LedgerEvent[] events = [.. processor.Estate.Events];
        change.Save();

        var instance = ledger.Database.Instance;
        var root = RootOf(lane, processor.Estate);
        var result = new LanePlanner(change, instance, lane, root, _keys).Plan(execution, request, repeats, endTurn, hasMore);
        var news = root is null ? null : RunReporter.NewsOf(change, instance, root, request.Seen, result);
        return (result with { News = news is null ? null : news with { IsSearchable = searchAttributes.AreUsable } }, events);
    }

    private static Job? RootOf(Lane lane, Estate estate) =>
        lane.Job is { } name && estate.Jobs[name] is { Saved.BoxName: null } job ? job : null;

    private sealed record Heard(List<Opened<ProgressMessage>> Progress, List<HeardReport> Reports);
}
