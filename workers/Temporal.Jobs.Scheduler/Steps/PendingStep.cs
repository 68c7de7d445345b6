using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Trust;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>One workflow's request for a step. Its signatures are checked here, before the instance lock is taken.</summary>
internal sealed record PendingStep(WorkflowKey Lane, string Execution, StepRequest Request)
{
    public IReadOnlyList<Verified<ProgressMessage>> Progress { get; } =
        [.. Request.Progress.Select(signed => signed.Verify<ProgressMessage>()).OfType<Verified<ProgressMessage>>()];

    public IReadOnlyList<VerifiedReport> Reports { get; } =
        [.. Request.Reports.Select(report => new VerifiedReport(report, report.Reply?.Verify<ReplyMessage>()))];

    /// <summary>Null for a lane that is no top-level job's.</summary>
    public Job? RootIn(Estate estate) => Lane.Job is { } name && estate.Jobs[name] is { Saved.BoxName: null } job ? job : null;
}
