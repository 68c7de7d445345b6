using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Services;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Workflows;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>
/// Tells a workflow what has changed in its tree. Only changes travel, as each step's result stays in the history.
/// </summary>
internal static class RunViewBuilder
{
    /// <summary>Keeps a step's result under Temporal's payload limit.</summary>
    private const int MaxMembers = 10_000;

    public static RunViewUpdate Build(
        LedgerChange change, string instance, Job root, ViewCursor? seen, StepResult result, SearchAttributes attributes)
    {
        // The next step is a moment away, and each change to the attributes is a write to Temporal's search index.
        var isAboutToRun = root.Status == JobStatus.Starting && result.Assignments is [{ IsRepeat: false }];
        var isWhole = seen?.CatalogRevision != change.Row.CatalogRevision;
        var members = root.IsBox && !result.StartsAnew
            ? WorkflowTable.ChangedMembers(change.Sql, root, isWhole ? 0 : seen!.Revision, MaxMembers)
            : [];
        var update = new RunViewUpdate(instance, root.Name, root.IsBox, new(change.Row.Revision, change.Row.CatalogRevision))
        {
            Members = members.ConvertAll(member => new MemberState(member.Job, member.Status.AutoSysName())),
            IsWhole = isWhole && !result.StartsAnew,
            IsSearchable = attributes.AreUsable && !isAboutToRun,
        };
        if (result.StartsAnew)
            return WorkflowTable.RunBefore(change.Sql, root) is { } over
                ? update with { Run = over.Run, Status = over.Status.AutoSysName() }
                : update;
        return root.IsBusy || root.State.EndTurn > result.EndTurn
            ? update with { Run = root.State.Run, Status = root.Status.AutoSysName() }
            : update;
    }
}
