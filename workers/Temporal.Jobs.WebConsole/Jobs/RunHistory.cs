using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.WebConsole.Jobs;

internal sealed record TryRow(
    string Job, int Try, JobStatus Status, string? Machine, Instant? StartedAt, Instant? EndedAt, int? ExitCode);

internal sealed record RunRow(long Run, Uri? TemporalUrl, IReadOnlyList<TryRow> Tries);

internal sealed record TreeRow(string Name, int Depth, bool IsBox);

/// <summary><see cref="Jobs"/> is the job and what is inside it, less <see cref="JobsLeftOut"/>.</summary>
internal sealed record RunHistory(IReadOnlyList<TreeRow> Jobs, int JobsLeftOut, IReadOnlyList<RunRow> Runs)
{
    private const int MaxJobs = 300;

    /// <summary>A member that was forced while its box was idle has a run of its own, which is listed too.</summary>
    public static RunHistory Of(Sql sql, Job job, long before, int limit, TemporalLinks links)
    {
        var tree = sql.Query(
            $"""
            with recursive tree as (
                select id, name, array[id] as path from job where id = $1
                union all
                select j.id, j.name, tree.path || j.id from job j join tree on j.box_name = tree.name),
            shown as (select id, path, count(*) over ()::int as total from tree order by path limit {MaxJobs})
            select id, total, name, cardinality(path) - 1, {JobSelection.Attribute("job_type")} = 'BOX'
            from shown join job using (id) order by path
            """,
            row => (Id: row.GetInt64(0), Total: row.GetInt32(1),
                Row: new TreeRow(row.GetString(2), row.GetInt32(3), row.GetBoolean(4))),
            job.Id);
        var tries = sql.Query(
            """
            with wanted as (
                select distinct r.run from unnest($1) as shown (id), lateral (
                    select distinct run from job_run where job_id = shown.id and run < $2 order by run desc limit $3) r
                order by r.run desc limit $3)
            select r.run, j.name, r.try, r.status, r.machine, r.started_at, r.ended_at, r.exit_code
            from job_run r join job j on j.id = r.job_id
            where r.job_id = any($1) and r.run >= (select min(run) from wanted) and r.run < $2
            order by r.run desc, r.started_at, r.try
            """,
            row => (Run: row.GetInt64(0), Try: new TryRow(
                row.GetString(1), row.GetInt32(2), (JobStatus)row.GetInt16(3), row.GetStringOrNull(4), row.GetInstantOrNull(5),
                row.GetInstantOrNull(6), row.GetFieldValue<int?>(7))),
            tree.Select(each => each.Id).ToArray(), before, limit);
        var runs = tries.GroupBy(each => each.Run, each => each.Try, (run, all) => new RunRow(run, links.ToRun(run), [.. all]));
        return new(tree.ConvertAll(each => each.Row), tree[0].Total - tree.Count, [.. runs]);
    }
}
