using NodaTime;
using Npgsql;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Store.ConsoleQueries;

internal sealed record StatusCount(JobStatus Status, int Count);

/// <summary><see cref="Members"/> counts the jobs directly in a box, by status.</summary>
internal sealed record JobListRow(
    string Name, string? Box, AttributeSet Attributes, RunSummary Run, Instant? NextStart, IReadOnlyList<StatusCount> Members)
{
    /// <summary>The run with the status that ON_NOEXEC hides, if that is what <see cref="Run"/> shows.</summary>
    public RunSummary? BesideNoExec { get; init; }

    public Side Side { get; init; }
}

/// <summary><see cref="Statuses"/> counts the jobs that match every filter but those on status and top level.</summary>
internal sealed record JobListPage(List<JobListRow> Jobs, int Total, IReadOnlyList<StatusCount> Statuses);

internal enum JobListOrder { Name, Defined, NextStart, Changed }

/// <summary>Pages through the jobs that match every filter that is set. The database sorts and filters them.</summary>
internal sealed record JobList
{
    private const string JobsWithState = "job j join job_state s on s.job_id = j.id";

    public string? NameLike { get; init; }
    public string? MachineLike { get; init; }
    public string? ApplicationLike { get; init; }
    public string? Box { get; init; }
    public bool IsTopLevel { get; init; }
    public JobStatus[]? Statuses { get; init; }

    private string Shown => (IsTopLevel ? "j.box_name is null" : "true")
        + (Statuses is null ? "" : $" and s.status in ({string.Join(',', Statuses.Select(status => (int)status))})");

    /// <summary>The "offset 0" makes the planner look each job up by its id, and not scan whole tables for each page.</summary>
    public static List<JobListRow> RowsWithoutMembers(Sql sql, long[] ids) => sql.Query(
        """
        select j.name, j.box_name, j.attributes, s.status, s.state, s.next_start
        from unnest($1) with ordinality as page (id, place)
        cross join lateral (select * from job where id = page.id offset 0) j
        cross join lateral (select * from job_state where job_id = page.id offset 0) s
        order by page.place
        """,
        Row, ids);

    public static List<JobListRow> Rows(Sql sql, long[] ids)
    {
        var rows = RowsWithoutMembers(sql, ids);
        var members = sql.Query(
            $"select j.box_name, s.status, count(*)::int from {JobsWithState} where j.box_name = any($1) group by 1, 2"
                + " order by 2",
            row => (Box: row.GetString(0), Count: new StatusCount((JobStatus)row.GetInt16(1), row.GetInt32(2))),
            [rows.Where(row => row.Attributes["job_type"] == "BOX").Select(row => row.Name).ToArray()])
            .ToLookup(each => each.Box, each => each.Count);
        return rows.ConvertAll(row => row with { Members = [.. members[row.Name]] });
    }

    public JobListPage Page(Sql sql, int offset, int limit, JobListOrder order)
    {
        var sorting = Sorting(order);

        // A cached plan that was made for another filter can be a hundred times slower.
        sql.Execute("set local plan_cache_mode = force_custom_plan");
        var (condition, values) = Condition();
        var (ids, total, counts) = values is [] ? OfAll() : OfMatches();
        return new(Rows(sql, [.. ids]), total, [.. counts.OrderBy(each => each.Status)]);

        // Without a filter, the counts need no join and an index can supply the page.
        (IEnumerable<long>, int, IEnumerable<StatusCount>) OfAll()
        {
            var all = sql.Query(
                "select status, count(*)::int from job_state group by 1",
                row => new StatusCount((JobStatus)row.GetInt16(0), row.GetInt32(1)));
            var tables = Statuses is null ? "job j" : JobsWithState;
            var shown = IsTopLevel
                ? sql.Single($"select count(*)::int from {tables} where {Shown}", row => row.GetInt32(0))
                : all.Where(each => Statuses?.Contains(each.Status) != false).Sum(each => each.Count);
            var page = offset >= shown ? [] : sql.Query(
                $"select j.id from {JobsWithState} where {Shown} order by {sorting} offset {offset} limit {limit}",
                row => row.GetInt64(0));
            return (page, shown, all);
        }

        // A filter reads every definition, so it is run only once.
        (IEnumerable<long>, int, IEnumerable<StatusCount>) OfMatches()
        {
            var matches = sql.Query(
                $"select j.id, s.status, {Shown} from {JobsWithState} where {condition} order by {sorting}",
                row => (Id: row.GetInt64(0), Status: (JobStatus)row.GetInt16(1), IsShown: row.GetBoolean(2)), values);
            var shown = matches.FindAll(each => each.IsShown);
            return (
                shown.Skip(offset).Take(limit).Select(each => each.Id), shown.Count,
                matches.CountBy(each => each.Status).Select(each => new StatusCount(each.Key, each.Value)));
        }
    }

    private static string Sorting(JobListOrder order) => order switch
    {
        JobListOrder.Defined => "j.id",
        JobListOrder.NextStart => "s.next_start, j.name",
        JobListOrder.Changed => "s.revision desc, j.name",
        _ => "j.name",
    };

    private static JobListRow Row(NpgsqlDataReader row)
    {
        var (status, state) = ((JobStatus)row.GetInt16(3), row.GetJson<JobState>(4));
        return new(
            row.GetString(0), row.GetStringOrNull(1), StoredEstate.Attributes(row, 2), RunSummary.Of(status, state),
            row.GetInstantOrNull(5), [])
        {
            BesideNoExec = status == JobStatus.OnNoExec ? RunSummary.Of(state.Status, state) : null,
            Side = state.Side,
        };
    }

    private (string Condition, object?[] Values) Condition()
    {
        List<string> parts = ["true"];
        List<object?> values = [];
        Add(NameLike, "j.name ilike");
        Add(Box, "j.box_name =");
        Add(ApplicationLike, $"{JobSelection.Attribute("application")} ilike");
        Add(MachineLike is null ? null : $"%,{MachineLike},%",
            $"',' || replace({JobSelection.Attribute("machine")}, ' ', '') || ',' ilike");
        return (string.Join(" and ", parts), [.. values]);

        void Add(string? value, string test)
        {
            if (string.IsNullOrEmpty(value)) return;
            values.Add(value);
            parts.Add($"{test} ${values.Count}");
        }
    }
}
