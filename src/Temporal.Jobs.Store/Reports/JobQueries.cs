using NodaTime;
using Npgsql;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Store.Reports;

/// <summary>One run of a job, as a line of <c>autorep</c> shows it.</summary>
internal sealed record RunSummary(
    JobStatus Status, long Run, int Try, Instant? Start, Instant? End, int? ExitCode, string? Machine)
{
    /// <summary>
    /// A run that has yet to start shows no times, and one in progress no end: those on record are an earlier run's.
    /// </summary>
    public static RunSummary Of(JobStatus shown, JobState state)
    {
        var inProgress = shown is JobStatus.Running or JobStatus.Restart;
        var waits = !inProgress && (shown is JobStatus.Activated or JobStatus.Starting || state.Attempt is not null);
        var (start, end) = (waits ? null : state.LastStart, waits || inProgress ? null : state.LastEnd);
        return new(shown, state.Run, state.Try, start, end, state.ExitCode, state.Machine);
    }
}

/// <summary><see cref="IsLatest"/> is false for a run that a later one has followed.</summary>
internal sealed record JobSummary(ListedJob Place, string Name, RunSummary Run, bool IsLatest)
{
    public int Priority { get; init; }
    public string? TimeZone { get; init; }
    public Instant? NextStart { get; init; }
    public int? NextOverride { get; init; }

    /// <summary>For a job on no-exec, its latest run with the status that the mode hides.</summary>
    public RunSummary? BesideNoExec { get; init; }
}

/// <summary><see cref="BesideNoExec"/> is set for a job on no-exec, and is the status that the mode hides.</summary>
internal sealed record JobStatusRow(string Job, JobStatus Shown, JobStatus? BesideNoExec);

internal sealed record JobExport(ListedJob Place, string Name, AttributeSet Attributes, JobOverride? NextOverride);

/// <summary><see cref="Run"/> and <see cref="Start"/> are null until a run has used the override.</summary>
internal sealed record OverrideReport(string Job, JobOverride Override, string SetBy, Instant SetAt, long? Run, Instant? Start)
{
    /// <summary>Whether the job's next run will use it.</summary>
    public bool IsWaiting { get; init; }
}

/// <summary><c>chk_cond</c> prints this as JSON, so the property names are fixed.</summary>
internal sealed record MissingDependency(string Job, string MissingJob);

/// <summary>Reads jobs for reports, a page of them at a time.</summary>
internal static class JobQueries
{
    public const int PageSize = 5000;

    /// <summary>
    /// The "offset 0" makes the planner look up each job by its id. It would otherwise scan whole tables for each page.
    /// </summary>
    private const string Page = """
        unnest($1) with ordinality as page (id, place)
        cross join lateral (select * from job where id = page.id offset 0) j
        cross join lateral (select * from job_state where job_id = page.id offset 0) s
        """;

    public static JobStatus? StatusOf(Sql sql, string job) => sql.Single<JobStatus?>(
        "select s.status from job j join job_state s on s.job_id = j.id where j.name = $1",
        row => (JobStatus)row.GetInt16(0), job);

    /// <summary>An exact name gives that job alone. Only a <see cref="NamePattern.IsPattern"/> matches others.</summary>
    public static List<JobStatusRow> Statuses(Sql sql, NamePattern names)
    {
        var (condition, value) = !names.IsPattern || (names.IsAll && StatusOf(sql, names.Text) is not null)
            ? ("name = $1", names.Text)
            : ("name like $1", names.Like);
        return sql.Query(
            $"""
            select name, status, case when (state->>'no_exec')::boolean then state end
            from job join job_state on job_id = id where {condition} order by id
            """,
            row => new JobStatusRow(
                row.GetString(0), (JobStatus)row.GetInt16(1),
                !row.IsDBNull(2) && row.GetJson<JobState>(2).Status is var own && !own.IsSetAside() ? own : null),
            value);
    }

    /// <summary>The next start time of each of these jobs that has one.</summary>
    public static Dictionary<string, Instant> NextStarts(Sql sql, string[] jobs) => sql.Query(
        "select name, next_start from job join job_state on job_id = id where name = any($1) and next_start is not null",
        row => (row.GetString(0), row.GetInstant(1)), [jobs]).ToDictionary();

    /// <summary>Job names by their <c>job_type</c>, for those types.</summary>
    public static ILookup<string, string> NamesByType(Sql sql, string[] types) => sql.Query(
        $"""
        select type, name from job, lateral (select {JobSelection.Attribute("job_type")}) as t (type)
        where type = any($1) order by id
        """,
        row => (row.GetString(0), row.GetString(1)), [types]).ToLookup(job => job.Item1, job => job.Item2);

    public static RunSummary? LatestRunOf(Sql sql, string job) => sql.Single(
        "select s.status, s.state from job j join job_state s on s.job_id = j.id where j.name = $1",
        row => RunSummary.Of((JobStatus)row.GetInt16(0), row.GetJson<JobState>(1)),
        job);

    public static List<string> NamesIn(Sql sql, JobStatus status) => sql.Query(
        "select name from job join job_state on job_id = id where status = $1 and side in (0, 3) order by id",
        row => row.GetString(0), (short)status);

    public static List<string> NamesStartingOrRunning(Sql sql) => sql.Query(
        "select name from job join job_state on job_id = id where status in ($1, $2) and side in (0, 3) order by id",
        row => row.GetString(0), (int)JobStatus.Starting, (int)JobStatus.Running);

    public static string? BoxOf(Sql sql, long id) =>
        sql.Single("select box_name from job where id = $1", row => row.GetStringOrNull(0), id);

    /// <summary>The undefined jobs that conditions name. A null <paramref name="job"/>, or ALL, checks every job.</summary>
    public static List<MissingDependency> MissingDependencies(Sql sql, string? job) => sql.Query(
        "select * from ujo_chk_cond($1::text)", row => new MissingDependency(row.GetString(0), row.GetString(1)), job);

    public static bool Exists(Sql sql, long id) => sql.Single("select true from job where id = $1", row => true, id);

    /// <summary>
    /// A <paramref name="run"/> of 0 is the latest, and a negative one counts back. Jobs without it are left out.
    /// </summary>
    public static List<JobSummary> Summaries(Sql sql, ListedJob[] page, long run) => sql.Query(
        $"""
        select page.place, j.name, s.status, s.state, {JobSelection.Attribute("priority")}, {JobSelection.Attribute("timezone")},
               s.next_start, r.status, r.run, r.try, r.started_at, r.ended_at, r.exit_code, r.machine
        from {Page}
        left join lateral (
            select distinct on (run) * from job_run
            where job_id = j.id and (run = $2 or $2 < 0 and run < (s.state->>'run')::bigint)
            order by run desc, try desc offset greatest(-$2 - 1, 0) limit 1) r on $2 <> 0
        where $2 = 0 or r.run is not null
        order by page.place
        """,
        row => Summary(row, page),
        Ids(page), run);

    public static IEnumerable<JobExport> Exports(Sql sql, ListedJob[] page) => sql.Stream(
        $"""
        select page.place, j.name, j.attributes, s.state->'next_override'
        from {Page} order by page.place
        """,
        row => new JobExport(
            PlaceIn(page, row), row.GetString(1), StoredEstate.Attributes(row, 2),
            row.IsDBNull(3) ? null : row.GetJson<JobOverride>(3)),
        Ids(page));

    /// <summary>A <paramref name="number"/> of 0 is each job's latest.</summary>
    public static List<OverrideReport> Overrides(Sql sql, ListedJob[] page, int number) => sql.Query(
        $"""
        select j.name, o.number, o.attributes, o.set_by, o.set_at, r.run, r.started_at,
            coalesce((s.state->'next_override'->>'number')::int = o.number, false)
        from {Page}
        join lateral (select * from job_override where job_id = j.id and $2 in (0, number) order by number desc limit 1) o on true
        left join lateral (
            select * from job_run where job_id = j.id and override_number = o.number order by run, try limit 1) r on true
        order by page.place
        """,
        row => new OverrideReport(
            row.GetString(0), new(row.GetInt32(1), StoredEstate.Attributes(row, 2)), row.GetString(3), row.GetInstant(4),
            row.GetInt64OrNull(5), row.GetInstantOrNull(6))
        {
            IsWaiting = row.GetBoolean(7),
        },
        Ids(page), number);

    private static long[] Ids(ListedJob[] page) => Array.ConvertAll(page, job => job.Id);

    private static ListedJob PlaceIn(ListedJob[] page, NpgsqlDataReader row) => page[row.GetInt64(0) - 1];

    private static JobSummary Summary(NpgsqlDataReader row, ListedJob[] page)
    {
        var state = row.GetJson<JobState>(3);
        var isLatest = row.IsDBNull(8) || row.GetInt64(8) == state.Run;
        var run = isLatest ? RunSummary.Of((JobStatus)row.GetInt16(2), state) : new(
            (JobStatus)row.GetInt16(7), row.GetInt64(8), row.GetInt32(9), row.GetInstantOrNull(10), row.GetInstantOrNull(11),
            row.GetFieldValue<int?>(12), row.GetStringOrNull(13));
        return new(PlaceIn(page, row), row.GetString(1), run, isLatest)
        {
            Priority = state.NextPriority ?? (int.TryParse(row.GetStringOrNull(4), out var priority) ? priority : 0),
            TimeZone = row.GetStringOrNull(5),
            NextStart = row.GetInstantOrNull(6),
            NextOverride = state.NextOverride?.Number,
            BesideNoExec = isLatest && state.NoExec && !state.Status.IsSetAside() ? RunSummary.Of(state.Status, state) : null,
        };
    }
}
