using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Trust;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>One workflow's request for a step. Its signatures are checked here, before the instance lock is taken.</summary>
internal sealed record LaneStep(Lane Lane, string Execution, StepRequest Request)
{
    public IReadOnlyList<Opened<ProgressMessage>> Progress { get; } =
        [.. Request.Progress.Select(signed => signed.Open<ProgressMessage>()).OfType<Opened<ProgressMessage>>()];

    public IReadOnlyList<HeardReport> Reports { get; } =
        [.. Request.Reports.Select(report => new HeardReport(report, report.Reply?.Open<ReplyMessage>()))];

    /// <summary>Null for a lane that is no top-level job's.</summary>
    public Job? RootIn(Estate estate) => Lane.Job is { } name && estate.Jobs[name] is { Saved.BoxName: null } job ? job : null;
}
