using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Store.ConsoleQueries;

internal sealed record TryRow(
    string Job, int Try, JobStatus Status, string? Machine, Instant? StartedAt, Instant? EndedAt, int? ExitCode);

internal sealed record TreeRow(string Name, int Depth, bool IsBox);

/// <summary>Reads the past runs of a job and of the jobs inside it.</summary>
internal static class RunHistoryQueries
{
    private const int MaxJobs = 300;

    /// <summary>The job and its descendants, each box before its members. <c>Total</c> also counts those left out.</summary>
    public static List<(long Id, int Total, TreeRow Row)> Tree(Sql sql, long jobId) => sql.Query(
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
        jobId);

    /// <summary>The tries in these jobs' latest runs below the run number <paramref name="before"/>, newest run first.</summary>
    public static List<(long Run, TryRow Try)> Tries(Sql sql, long[] jobIds, long before, int limit) => sql.Query(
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
        jobIds, before, limit);
}
