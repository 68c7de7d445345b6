using System.Text.Json.Serialization;
using NodaTime;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store.Bridge;

/// <summary>How far an application's migration has come. The name is empty for the jobs that have none.</summary>
internal sealed record ApplicationProgress(
    string Application, [property: JsonPropertyName("in_autosys")] int InAutoSys, int Moving, int Moved)
{
    /// <summary>The days on which a start was judged.</summary>
    public int Days { get; init; }

    /// <summary>The starts that were as expected.</summary>
    public int Agreed { get; init; }

    public int Differences { get; init; }
}

internal sealed record ShadowDifference(long Id, string Application, Instant At, string Job, string Kind, string Cause);

/// <summary>What the shadow has found, by application.</summary>
internal static class ShadowQueries
{
    public static void Write(Batch batch, IReadOnlyList<ShadowFinding> findings, DateTimeZone zone)
    {
        foreach (var day in findings.GroupBy(finding => (finding.Application, finding.At.InZone(zone).Date)))
        {
            batch.Add(
                """
                insert into shadow_day values ($1, $2, $3)
                on conflict (application, day) do update set agreed = shadow_day.agreed + excluded.agreed
                """,
                day.Key.Application, day.Key.Date.ToDateOnly(), day.Count(finding => finding.Kind is null));
        }

        batch.Insert("shadow_difference", findings.Where(finding => finding.Kind is not null).Select(finding => new
        {
            finding.Application,
            Day = finding.At.InZone(zone).Date.ToDateOnly(),
            finding.At,
            JobName = finding.Job,
            Kind = $"{finding.Kind}".ToLowerInvariant(),
            finding.Cause,
        }));
    }

    /// <summary>Forgets the differences of a start that an operator turns out to have made.</summary>
    public static void Withdraw(Sql sql, ShadowFinding finding) =>
        sql.Execute("delete from shadow_difference where job_name = $1 and at = $2", finding.Job, finding.At);

    /// <summary>A job without an application counts for that of the nearest box that has one.</summary>
    public static List<ApplicationProgress> Progress(Sql sql) => sql.Query(
        $"""
        with recursive member as (
            select j.name, coalesce({JobSelection.Attribute("application")}, '') as application, s.side
            from job j join job_state s on s.job_id = j.id where s.side <> 0 and j.box_name is null
            union all
            select j.name, coalesce({JobSelection.Attribute("application")}, box.application), box.side
            from member box join job j on j.box_name = box.name),
        sides as (
            select application collate "C", count(*) filter (where side = {(int)Side.AutoSys}) as in_autosys,
                count(*) filter (where side = {(int)Side.Neither}) as moving,
                count(*) filter (where side = {(int)Side.Moved}) as moved
            from member group by 1),
        days as (select application, count(*) as days, sum(agreed) as agreed from shadow_day group by 1),
        differences as (select application, count(*) as differences from shadow_difference group by 1)
        select application, coalesce(in_autosys, 0)::int, coalesce(moving, 0)::int, coalesce(moved, 0)::int,
            coalesce(days, 0)::int, coalesce(agreed, 0)::int, coalesce(differences, 0)::int
        from sides full join days using (application) left join differences using (application) order by 1
        """,
        row => new ApplicationProgress(row.GetString(0), row.GetInt32(1), row.GetInt32(2), row.GetInt32(3))
        {
            Days = row.GetInt32(4),
            Agreed = row.GetInt32(5),
            Differences = row.GetInt32(6),
        });

    /// <summary>Newest first. A null application is all of them.</summary>
    public static List<ShadowDifference> Differences(Sql sql, string? application, int limit, long before = long.MaxValue) =>
        sql.Query(
            """
            select id, application, at, job_name, kind, cause from shadow_difference
            where ($1::text is null or application = $1) and id < $3 order by id desc limit $2
            """,
            row => new ShadowDifference(
                row.GetInt64(0), row.GetString(1), row.GetInstant(2), row.GetString(3), row.GetString(4), row.GetString(5)),
            application, limit, before);
}
