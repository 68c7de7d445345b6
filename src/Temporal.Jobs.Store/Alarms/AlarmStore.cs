using System.Text.Json.Serialization;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Store.Alarms;

/// <summary>The numbers are AutoSys's own, and are stored. An alarm only ever moves to a higher one.</summary>
internal enum AlarmState
{
    [JsonStringEnumMemberName("OPEN")] Open = 43,
    [JsonStringEnumMemberName("ACKNOWLEDGED")] Acknowledged = 44,
    [JsonStringEnumMemberName("CLOSED")] Closed = 45,
}

/// <summary>
/// <see cref="Id"/> is the position of the alarm's event. <see cref="By"/> and <see cref="At"/> are the user and time of the last
/// response.
/// </summary>
internal sealed record AlarmRecord(long Id, LedgerEvent Event, AlarmState State, string? By, Instant? At, string? Response);

/// <summary>Selects alarms; by default, those that are not closed. <see cref="Before"/> is an id, for paging.</summary>
internal sealed record AlarmFilter
{
    public IReadOnlyList<AlarmState> States { get; init; } = [AlarmState.Open, AlarmState.Acknowledged];

    public NamePattern Jobs { get; init; } = NamePattern.All;

    public long Before { get; init; } = long.MaxValue;

    public int Limit { get; init; } = int.MaxValue;
}

/// <summary>Lists alarms, and records operators' responses to them.</summary>
internal sealed class AlarmStore(Database database)
{
    private static readonly string State = $"coalesce(r.state, {(int)AlarmState.Open})::smallint";

    /// <summary>The number of open alarms, and text that changes with every response.</summary>
    public static (int Open, string Mark) CountOpen(Sql sql) => sql.Single(
        $"""
        select count(*) filter (where {State} = {(int)AlarmState.Open})::int,
               concat(extract(epoch from max(r.at)), '-', sum(r.state))
        from event e left join alarm_response r using (position) where e.kind = {(int)EventKind.Alarm}
        """,
        row => (row.GetInt32(0), row.GetString(1)));

    /// <summary>Lists the matching alarms, newest first.</summary>
    public List<AlarmRecord> List(AlarmFilter filter) => database.Use(sql =>
    {
        var (onName, name) = filter.Jobs.In(sql, "job");
        return Query(
            sql,
            $"""
            exists (select from coalesce(e.job_name, '') as name where {onName}) and {State} = any($2) and e.position < $3
            order by e.position desc limit $4
            """,
            name, filter.States.Select(state => (short)state).ToArray(), filter.Before, filter.Limit);
    });

    public AlarmRecord? Find(long id) => database.Use(sql => Query(sql, "e.position = $1", id)).FirstOrDefault();

    /// <summary>
    /// Returns the ids whose state changed. The others had reached that state already, and keep their response. If any id is
    /// unknown, nothing changes. A response given on closing is appended to that of the acknowledgement.
    /// </summary>
    public List<long> Respond(IReadOnlyList<long> ids, AlarmState state, string user, string? response) => database.Use(sql =>
    {
        ArgumentOutOfRangeException.ThrowIfEqual((int)state, (int)AlarmState.Open, nameof(state));
        long[] wanted = [.. ids.Distinct().Order()];
        if (wanted.Except(Query(sql, "e.position = any($1)", wanted).Select(alarm => alarm.Id)).ToList() is [var unknown, ..])
            throw new StoreException($"there is no alarm {unknown}");
        return Record(sql, wanted, state, user, response, "old.state < excluded.state");
    });

    /// <summary>Adds a response to alarms that exist, and leaves their states as they are.</summary>
    public void AddResponse(IReadOnlyList<long> ids, string user, string response) =>
        database.Use(sql => Record(sql, [.. ids.Distinct().Order()], AlarmState.Open, user, response, "true"));

    /// <summary>Appends a response. In the stored text, each line but the last begins with its author.</summary>
    private List<long> Record(
        Sql sql, long[] ids, AlarmState state, string user, string? response, string condition) => sql.Query(
        $"""
        insert into alarm_response as old (position, state, by_user, at, response)
        select unnest($1), $2, $3, now(), nullif($4, '')
        on conflict (position) do update
        set state = greatest(old.state, excluded.state), by_user = excluded.by_user, at = excluded.at,
            response = nullif(concat_ws(E'\n', old.by_user || ': ' || old.response, excluded.response), '')
        where {condition}
        returning position, pg_notify($5, '')::text
        """,
        row => row.GetInt64(0),
        ids, (short)state, user, response ?? "", database.HistoryChannel);

    private static List<AlarmRecord> Query(Sql sql, string condition, params object?[] values) => sql.Query(
        $"""
        select {History.Columns}, {State} as state, r.by_user, r.at, r.response
        from event e left join alarm_response r using (position)
        where e.kind = {(int)EventKind.Alarm} and {condition}
        """,
        row =>
        {
            var (recorded, at) = (History.Read(row), row.GetOrdinal("state"));
            return new AlarmRecord(
                recorded.Position, recorded.Line, (AlarmState)row.GetInt16(at), row.GetStringOrNull(at + 1),
                row.GetInstantOrNull(at + 2), row.GetStringOrNull(at + 3));
        },
        values);
}
