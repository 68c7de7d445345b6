using System.Collections.Immutable;
using System.Globalization;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.Faults.Harness;

/// <summary>A line that a process wrote: at its start, or with its code at its exit.</summary>
internal sealed record ProcessRecord(string Job, string Try, int? ExitCode = null)
{
    public static ProcessRecord Parse(string line)
    {
        var words = line.Split(' ');
        return new(words[0], words[1], words is [_, _, var code] ? int.Parse(code, CultureInfo.InvariantCulture) : null);
    }
}

/// <summary>A try as the ledger has it. <see cref="Try"/> is the run and the try, as in <c>AUTORUN</c>.</summary>
internal sealed record LedgerTry(string Job, string Try, JobStatus Status, int? ExitCode)
{
    public bool HasChaseAlarm { get; init; }
    public bool HasKill { get; init; }

    /// <summary>From its last change to STARTING until its process began; null if it never did.</summary>
    public double? SecondsToStart { get; init; }

    /// <summary>Whether an alarm said that it was late, or that its machine was unreachable.</summary>
    public bool HasLateAlarm { get; init; }
}

/// <summary>All that the checks look at, taken after the faults have healed.</summary>
internal sealed record Evidence
{
    public const string ClientPrefix = "client-";

    public ImmutableList<ProcessRecord> Records { get; init; } = [];
    public ImmutableList<LedgerTry> Tries { get; init; } = [];

    /// <summary>The ids of events, in the order of their acceptance.</summary>
    public ImmutableList<string> Accepted { get; init; } = [];

    /// <summary>The ids of events, in the order of the history.</summary>
    public ImmutableList<string> Applied { get; init; } = [];
    public ImmutableList<(string Job, JobStatus Status)> Statuses { get; init; } = [];
    public ImmutableList<(string Machine, int Units)> Loads { get; init; } = [];

    /// <summary>Each member of each box run that succeeded.</summary>
    public ImmutableList<(string Job, long Run)> MembersDue { get; init; } = [];

    /// <summary>The top-level boxes, in the order in which they ended.</summary>
    public ImmutableList<(string Job, JobStatus Status)> BoxEnds { get; init; } = [];

    public static Evidence Gather(Database database, string recordsFile, IEnumerable<string> accepted) => database.Read(
        sql => new Evidence
        {
            Records = [.. File.ReadAllLines(recordsFile).Select(ProcessRecord.Parse)],
            Accepted = [.. accepted],
            Tries = [.. ReadTries(sql)],
            Applied =
            [
                .. sql.Query(
                    "select s.key from event e join sent_event s on s.id = e.sent_id order by e.position",
                    row => row.GetString(0)),
            ],
            Statuses = [.. ReadStatuses(sql, "select name, status from job join job_state on job_id = id")],
            Loads =
            [
                .. sql.Query(
                    "select name, coalesce((state->>'load')::int, 0) from machine_state",
                    row => (row.GetString(0), row.GetInt32(1))),
            ],
            MembersDue =
            [
                .. sql.Query(
                    "select j.name, r.run from job_run r join job j on j.box_name = r.job_name where r.status = 4",
                    row => (row.GetString(0), row.GetInt64(1))),
            ],
            BoxEnds =
            [
                .. ReadStatuses(
                    sql,
                    """
                    select job_name, status from event
                    where kind = 101 and status in (4, 5, 6) and job_name in (select box_name from job) order by position
                    """),
            ],
        });

    private static List<(string, JobStatus)> ReadStatuses(Sql sql, string query) =>
        sql.Query(query, row => (row.GetString(0), (JobStatus)row.GetInt16(1)));

    private static List<LedgerTry> ReadTries(Sql sql) => sql.Query(
        """
        select job_name, run || '-' || try, status, exit_code,
            exists (select from event e where e.job_id = r.job_id and e.run = r.run and e.try = r.try and e.alarm = 514),
            exists (select from event e where e.job_id = r.job_id and e.run = r.run and e.kind = 105),
               date_part('epoch', started_at - (
                   select max(at) from event e where e.job_id = r.job_id and e.run = r.run and e.try = r.try and e.status = 3)),
               exists (select from event e
                       where e.job_id = r.job_id and e.run = r.run and e.try = r.try and e.alarm in (506, 532))
        from job_run r where not exists (select from job where box_name = r.job_name)
        """,
        row => new LedgerTry(row.GetString(0), row.GetString(1), (JobStatus)row.GetInt16(2), row.GetFieldValue<int?>(3))
        {
            HasChaseAlarm = row.GetBoolean(4),
            HasKill = row.GetBoolean(5),
            SecondsToStart = row.GetFieldValue<double?>(6),
            HasLateAlarm = row.GetBoolean(7),
        });
}
