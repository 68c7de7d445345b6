using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store.Queues;

/// <summary>
/// What a lane still has to do. <see cref="NextTimerJob"/> is the job in it with the earliest timer.
/// <see cref="HasPassedOrders"/> comes of a restore: orders are open again that the execution is done with.
/// </summary>
internal sealed record WorkflowWork(bool HasOrders, bool HasPassedOrders, string? NextTimerJob, Guid? LastStep);

/// <summary>A lane to wake. If it was not open at its last step, it most likely has no workflow.</summary>
internal sealed record DueWorkflow(WorkflowKey Lane, bool WasOpen);

/// <summary>Which workflows should be open, and which of them must be woken.</summary>
internal static class WorkflowTable
{
    /// <summary>A workflow opens this long before a timer is due, so that a Temporal timer fires it on the second.</summary>
    public static readonly Duration LookAhead = Duration.FromMinutes(2);

    /// <summary>Wakes are rare to lose, and a workflow's own step cancels the repeat.</summary>
    public static readonly TimeSpan RepeatAfter = TimeSpan.FromSeconds(30);

    /// <summary>Returns whether a scheduler may now have a lane to wake.</summary>
    public static bool WakeAffected(Batch batch, Estate estate, IReadOnlyList<WorkflowKey> own, Instant now)
    {
        var needed = estate.Orders.Select(issued => issued.Lane).ToHashSet();
        var touched = estate.Jobs.Removed.Select(job => WorkflowKey.OfJob(estate.Jobs.RootOf(job).Name))
            .Concat(estate.Jobs.Renames.Select(rename => WorkflowKey.OfJob(rename.From))).ToHashSet();
        foreach (var job in estate.Jobs.Changed)
        {
            var root = estate.Jobs.RootOf(job);
            (root.IsBusy || job.NextTimer?.Due <= now + LookAhead ? needed : touched).Add(WorkflowKey.OfJob(root.Name));
        }
        needed.ExceptWith(own);
        touched.ExceptWith(needed.Concat(own));

        // A workflow whose timer has just run out is about to step anyway, and hundreds share a minute.
        if (needed.Count > 0)
            batch.Add(
                """
                insert into lane select unnest($1), now() on conflict (name) do update
                set wake_at = case when lane.timer_at <= $2 then coalesce(lane.wake_at, now() + $3) else now() end
                """,
                needed.Select(lane => lane.Name).ToArray(), now, RepeatAfter);
        batch.AddForKeys("update lane set wake_at = now() where name = any($1)", touched.Select(lane => lane.Name));
        return needed.Count + touched.Count > 0;
    }

    /// <summary>The cursors say how far an execution has read, and <paramref name="held"/> what it still has.</summary>
    public static WorkflowWork WorkOf(Sql sql, WorkflowKey lane, long lastStart, long lastOther, long[] held) => sql.Single(
        """
        select exists (select from work_order where lane = $1),
               exists (select id from work_order where lane = $1 and id <= case when is_start then $3 else $4 end
                       except select unnest($5)),
               (select j.name from job_state s join job j on j.id = s.job_id
                where s.tree = $2 and s.next_due is not null order by s.next_due limit 1),
               (select last_step from lane where name = $1)
        """,
        row => new WorkflowWork(row.GetBoolean(0), row.GetBoolean(1), row.GetStringOrNull(2), row.GetFieldValue<Guid?>(3)),
        lane.Name, lane.Job ?? "", lastStart, lastOther, held)!;

    public static List<(string Job, JobStatus Status)> ChangedMembers(Sql sql, Job root, long since, int most) => sql.Query(
        """
        select j.name, s.status from job_state s join job j on j.id = s.job_id
        where s.tree = $1 and s.revision > $2 and j.id <> $3 order by j.id limit $4
        """,
        row => (row.GetString(0), (JobStatus)row.GetInt16(1)), root.Name, since, root.Id, most);

    /// <summary>How the run before the job's current one ended.</summary>
    public static (long Run, JobStatus Status)? RunBefore(Sql sql, Job job) => sql.Single<(long, JobStatus)?>(
        "select run, status from job_run where job_id = $1 and run < $2 order by run desc, try desc limit 1",
        row => (row.GetInt64(0), (JobStatus)row.GetInt16(1)), job.Id, job.State.Run);

    /// <summary>Notes a step that leaves the workflow open; with no mark, another execution must follow.</summary>
    public static void RecordStep(Batch batch, WorkflowKey lane, Guid? mark, Instant? wakeAt, Instant? timerAt) => batch.Add(
        """
        insert into lane (name, wake_at, last_step, timer_at) values ($1, $2::timestamptz, $3::uuid, $4::timestamptz)
        on conflict (name) do update set wake_at = excluded.wake_at, last_step = excluded.last_step, timer_at = excluded.timer_at
        """,
        lane.Name, wakeAt, mark, timerAt);

    public static void Remove(Batch batch, WorkflowKey lane) => batch.Add("delete from lane where name = $1", lane.Name);

    /// <summary>Opens lanes for the timers that have come within the look-ahead.</summary>
    public static void OpenForTimers(LedgerChange change) => change.Writes.Add(
        "insert into lane select distinct $1 || tree, now() from job_state where next_due <= $2 on conflict do nothing",
        WorkflowKey.JobPrefix, change.Row.Now + LookAhead);

    /// <summary>Takes lanes to wake. Another scheduler leaves them alone until the repeat is due.</summary>
    public static List<DueWorkflow> TakeDue(Sql sql, int most) => sql.Query(
        """
        update lane set wake_at = now() + $1
        where name = any(array(select name from lane where wake_at <= now() order by wake_at limit $2 for update skip locked))
        returning name, last_step is not null
        """,
        row => new DueWorkflow(new(row.GetString(0)), row.GetBoolean(1)), RepeatAfter, most);

    public static void WakeAll(Batch batch) => batch.Add("update lane set wake_at = now()");

    /// <summary>Every lane that should have a workflow, and whether a wake-up for it is still unanswered.</summary>
    public static List<(WorkflowKey Lane, bool IsBeingWoken)> All(Sql sql) =>
        sql.Query("select name, wake_at is not null from lane", row => (new WorkflowKey(row.GetString(0)), row.GetBoolean(1)));

    /// <summary>
    /// Returns whether the lane is still there. Skips a row that a step holds, as that step decides about the lane anyway.
    /// </summary>
    public static bool WakeIn(Sql sql, WorkflowKey lane, TimeSpan delay) => sql.Execute(
        """
        update lane set wake_at = least(wake_at, now() + $2)
        where name = (select name from lane where name = $1 for update skip locked)
        """,
        lane.Name, delay) > 0;

    /// <summary>How long until a lane or a sent event is next to be delivered, and at most <paramref name="longest"/>.</summary>
    public static TimeSpan NextDelivery(Sql sql, TimeSpan longest) => sql.Single(
        """
        select least((select min(wake_at) from lane), (select min(deliver_at) from sent_event where state = 0), now() + $1)
             - clock_timestamp()
        """,
        row => row.GetFieldValue<TimeSpan>(0), longest);
}
