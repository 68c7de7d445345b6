using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store.Queues;

/// <summary>
/// What a workflow still has to do. <see cref="NextTimerJob"/> is its job with the earliest timer. <see cref="HasPassedOrders"/>
/// is true after a database restore has reopened orders that the execution has already finished.
/// </summary>
internal sealed record WorkflowWork(bool HasOrders, bool HasPassedOrders, string? NextTimerJob, Guid? LastStep);

/// <summary>A workflow to wake. If it was not left open by its last step, it is most likely not running.</summary>
internal sealed record DueWorkflow(WorkflowKey Workflow, bool WasOpen);

/// <summary>The table <c>lane</c>, which says which workflows should be running and which of them must be woken.</summary>
internal static class WorkflowTable
{
    /// <summary>A workflow opens this long before a timer is due, so that a Temporal timer fires it on the second.</summary>
    public static readonly Duration LookAhead = Duration.FromMinutes(2);

    /// <summary>
    /// When a signal is sent again. It is long because signals are rarely lost, and the workflow's next step cancels the repeat.
    /// </summary>
    public static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(30);

    /// <summary>
    /// Schedules a wake-up for the workflows that the estate's changes affect, and returns whether there are any.
    /// </summary>
    public static bool WakeAffected(Batch batch, Estate estate, IReadOnlyList<WorkflowKey> stepping, Instant now)
    {
        var needed = estate.Orders.Select(issued => issued.Workflow).ToHashSet();
        var touched = estate.Jobs.Removed.Select(job => WorkflowKey.OfJob(estate.Jobs.RootOf(job).Name))
            .Concat(estate.Jobs.Renames.Select(rename => WorkflowKey.OfJob(rename.From))).ToHashSet();
        foreach (var job in estate.Jobs.Changed.Where(job => job.RunsHere))
        {
            var root = estate.Jobs.RootOf(job);
            (root.IsBusy || job.NextTimer?.Due <= now + LookAhead ? needed : touched).Add(WorkflowKey.OfJob(root.Name));
        }
        needed.ExceptWith(stepping);
        touched.ExceptWith(needed.Concat(stepping));

        // A workflow whose timer has just expired is about to step anyway. It is not signalled at once, as hundreds may share a
        // start time.
        if (needed.Count > 0)
            batch.Add(
                """
                insert into lane select unnest($1), now() on conflict (name) do update
                set wake_at = case when lane.timer_at <= $2 then coalesce(lane.wake_at, now() + $3) else now() end
                """,
                needed.Select(workflow => workflow.Name).ToArray(), now, RepeatAfter);
        batch.AddForKeys("update lane set wake_at = now() where name = any($1)", touched.Select(workflow => workflow.Name));
        return needed.Count + touched.Count > 0;
    }

    /// <summary>
    /// <paramref name="lastStart"/> and <paramref name="lastOther"/> are the last order ids that the execution has read, and
    /// <paramref name="held"/> the orders that it still has open.
    /// </summary>
    public static WorkflowWork WorkOf(Sql sql, WorkflowKey workflow, long lastStart, long lastOther, long[] held) => sql.Single(
        """
        select exists (select from work_order where lane = $1),
               exists (select id from work_order where lane = $1 and id <= case when is_start then $3 else $4 end
                       except select unnest($5)),
               (select j.name from job_state s join job j on j.id = s.job_id
                where s.tree = $2 and s.next_due is not null order by s.next_due limit 1),
               (select last_step from lane where name = $1)
        """,
        row => new WorkflowWork(row.GetBoolean(0), row.GetBoolean(1), row.GetStringOrNull(2), row.GetFieldValue<Guid?>(3)),
        workflow.Name, workflow.Job ?? "", lastStart, lastOther, held)!;

    public static List<(string Job, JobStatus Status)> ChangedMembers(Sql sql, Job root, long since, int limit) => sql.Query(
        """
        select j.name, s.status from job_state s join job j on j.id = s.job_id
        where s.tree = $1 and s.revision > $2 and j.id <> $3 order by j.id limit $4
        """,
        row => (row.GetString(0), (JobStatus)row.GetInt16(1)), root.Name, since, root.Id, limit);

    /// <summary>How the run before the job's current one ended.</summary>
    public static (long Run, JobStatus Status)? RunBefore(Sql sql, Job job) => sql.Single<(long, JobStatus)?>(
        "select run, status from job_run where job_id = $1 and run < $2 order by run desc, try desc limit 1",
        row => (row.GetInt64(0), (JobStatus)row.GetInt16(1)), job.Id, job.State.Run);

    /// <summary>
    /// Records a step that leaves the workflow open. A null step id (<paramref name="mark"/>) means that a new execution must be
    /// started.
    /// </summary>
    public static void RecordStep(Batch batch, WorkflowKey workflow, Guid? mark, Instant? wakeAt, Instant? timerAt) => batch.Add(
        """
        insert into lane (name, wake_at, last_step, timer_at) values ($1, $2::timestamptz, $3::uuid, $4::timestamptz)
        on conflict (name) do update set wake_at = excluded.wake_at, last_step = excluded.last_step, timer_at = excluded.timer_at
        """,
        workflow.Name, wakeAt, mark, timerAt);

    public static void Remove(Batch batch, WorkflowKey workflow) => batch.Add("delete from lane where name = $1", workflow.Name);

    /// <summary>Schedules the start of the workflows whose timers are due within <see cref="LookAhead"/>.</summary>
    public static void OpenForTimers(LedgerChange change) => change.Writes.Add(
        "insert into lane select distinct $1 || tree, now() from job_state where next_due <= $2 on conflict do nothing",
        WorkflowKey.JobPrefix, change.Row.Now + LookAhead);

    /// <summary>Takes the workflows to wake. No scheduler takes them again until <see cref="RepeatAfter"/> has passed.</summary>
    public static List<DueWorkflow> TakeDue(Sql sql, int limit) => sql.Query(
        """
        update lane set wake_at = now() + $1
        where name = any(array(select name from lane where wake_at <= now() order by wake_at limit $2 for update skip locked))
        returning name, last_step is not null
        """,
        row => new DueWorkflow(new(row.GetString(0)), row.GetBoolean(1)), RepeatAfter, limit);

    public static void WakeAll(Batch batch) => batch.Add("update lane set wake_at = now()");

    /// <summary>Every workflow that should be running, and whether a wake-up for it is still unanswered.</summary>
    public static List<(WorkflowKey Workflow, bool IsBeingWoken)> All(Sql sql) =>
        sql.Query("select name, wake_at is not null from lane", row => (new WorkflowKey(row.GetString(0)), row.GetBoolean(1)));

    /// <summary>
    /// Schedules a wake-up, and returns whether the workflow is still listed. It skips a row that a step has locked, since that
    /// step decides what becomes of the workflow.
    /// </summary>
    public static bool WakeIn(Sql sql, WorkflowKey workflow, TimeSpan delay) => sql.Execute(
        """
        update lane set wake_at = least(wake_at, now() + $2)
        where name = (select name from lane where name = $1 for update skip locked)
        """,
        workflow.Name, delay) > 0;

    /// <summary>
    /// The time until the next wake-up or sent event is to be delivered, but at most <paramref name="maxWait"/>.
    /// </summary>
    public static TimeSpan NextDelivery(Sql sql, TimeSpan maxWait) => sql.Single(
        """
        select least((select min(wake_at) from lane), (select min(deliver_at) from sent_event where state = 0), now() + $1)
             - clock_timestamp()
        """,
        row => row.GetFieldValue<TimeSpan>(0), maxWait);
}
