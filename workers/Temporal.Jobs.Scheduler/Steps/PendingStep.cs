using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Trust;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>One workflow's request for a step. Its signatures are checked here, before the instance lock is taken.</summary>
internal sealed record PendingStep(WorkflowKey Workflow, string Execution, StepRequest Request)
{
    public IReadOnlyList<Verified<ProgressMessage>> Progress { get; } =
        [.. Request.Progress.Select(signed => signed.Verify<ProgressMessage>()).OfType<Verified<ProgressMessage>>()];

    public IReadOnlyList<VerifiedReport> Reports { get; } =
        [.. Request.Reports.Select(report => new VerifiedReport(report, report.Reply?.Verify<ReplyMessage>()))];

    /// <summary>The workflow's top-level job, or null if it has none.</summary>
    public Job? RootIn(Estate estate) =>
        Workflow.Job is { } name && estate.Jobs[name] is { Saved.BoxName: null } job ? job : null;
}
