using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Store.Bridge;

/// <summary>What <c>tjobs cutover</c> asks of the bridge. It is stored as JSON: only add to it.</summary>
internal sealed record CutoverRequest(
    IReadOnlyList<string> Names, IReadOnlyList<string> Applications, IReadOnlyList<string> Groups)
{
    public bool Back { get; init; }
    public bool DryRun { get; init; }

    /// <summary>The top-level jobs whose agents and owners were found to answer. No other may move here.</summary>
    public IReadOnlyList<string>? Checked { get; init; }

    public JobFilter Filter() => new(Names, Applications, Groups);
}

internal sealed record CutoverResult
{
    /// <summary>The top-level jobs that have moved, or in a dry run would.</summary>
    public IReadOnlyList<string> Jobs { get; init; } = [];

    public IReadOnlyList<string> Notes { get; init; } = [];
    public IReadOnlyList<string> Warnings { get; init; } = [];
    public IReadOnlyList<string> Errors { get; init; } = [];

    /// <summary>For a dry run: what would be given to AutoSys, as shell commands.</summary>
    public IReadOnlyList<string> Commands { get; init; } = [];
}

/// <summary>The cut-overs that were asked for, which are also the record of who moved what.</summary>
internal static class CutoverRequests
{
    public static long Add(Sql sql, string user, CutoverRequest request, string channel) => sql.Single(
        "with added as (insert into cutover (asked_by, request) values ($1, $2::jsonb) returning id) "
        + "select id, pg_notify($3, '')::text from added",
        row => row.GetInt64(0), user, Json.Write(request), channel);

    public static (long Id, string User, CutoverRequest Request)? Take(Sql sql, Guid worker) =>
        sql.Single<(long, string, CutoverRequest)?>(
            """
            update cutover set taken_by = $1
            where id = (select min(id) from cutover where taken_by is null and result is null) and result is null
            returning id, asked_by, request
            """,
            row => (row.GetInt64(0), row.GetString(1), row.GetJson<CutoverRequest>(2)), worker);

    public static void Finish(Sql sql, long id, CutoverResult result, string channel) => sql.Execute(
        "with done as (update cutover set result = $2::jsonb where id = $1 and result is null) select pg_notify($3, '')",
        id, Json.Write(result), channel);

    /// <summary>
    /// Call when a bridge starts. It also fails old requests, so that no move begins long after it was asked for.
    /// </summary>
    public static void FailTaken(Sql sql, CutoverResult result) => sql.Execute(
        "update cutover set result = $1::jsonb where result is null and (taken_by is not null or asked_at < now() - $2)",
        Json.Write(result), TimeSpan.FromSeconds(10));

    public static void FailAllOpen(Sql sql, CutoverResult result) =>
        sql.Execute("update cutover set result = $1::jsonb where result is null", Json.Write(result));

    public static CutoverResult? ResultOf(Sql sql, long id) =>
        sql.Single("select result from cutover where id = $1 and result is not null", row => row.GetJson<CutoverResult>(0), id);
}
