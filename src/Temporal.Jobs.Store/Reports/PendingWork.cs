using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Store.Reports;

/// <summary>Tells whether an instance that ignores start times still has work to do.</summary>
internal static class PendingWork
{
    /// <summary>
    /// It is one statement, so that work which moves from one table to another is not missed. It counts only the work of the
    /// given <paramref name="agents"/>, and only those future events that are about to be due.
    /// </summary>
    public static bool Exists(Sql sql, IEnumerable<string> agents) => sql.Single(
        $$"""
        select exists (select from sent_event where state = 0 and due_at <= now() + $1)
            or exists (select from work_order where starts_with(lane, $2) or lane = any($3))
            or exists (select from job_state where waiting and status = {{(int)JobStatus.Starting}})
            or exists (select from job_state where next_due is not null
                       and (next_due <= now() or state->'timers' @> '[{"kind": {{(int)TimerKind.Retry}}}]'))
        """,
        row => row.GetBoolean(0),
        WorkflowTable.LookAhead.ToTimeSpan(), WorkflowKey.JobPrefix,
        agents.Select(agent => WorkflowKey.OfMachine(agent.ToLowerInvariant()).Name).ToArray());
}
