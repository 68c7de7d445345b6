using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Queues;

namespace Temporal.Jobs.Store.Reports;

/// <summary>Tells whether an instance whose clock starts nothing has come to rest.</summary>
internal static class PendingWork
{
    /// <summary>
    /// One statement, so that work which passes from one table to another is seen in one of them. Only the
    /// <paramref name="agents"/> named are waited for, and only the future events that are about to be due.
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
