using Temporal.Jobs.Engine;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Operations;

/// <summary>A try that was sent to a machine, and the agent to ask for its logs.</summary>
internal sealed record LoggedTry(string Id, string Job, long Run, int Try, string Machine, string Agent)
{
    /// <summary>
    /// Run 0 is the latest and -1 the one before. Throws a <see cref="StoreException"/> that says why there is none.
    /// </summary>
    public static LoggedTry Find(Database database, string name, long run, int? tryNumber) =>
        Ledger.Inspect(database, (processor, sql) => Find(processor, sql, name, run, tryNumber));

    private static LoggedTry Find(Processor processor, Sql sql, string name, long run, int? tryNumber)
    {
        var job = processor.Estate.Jobs[name] ?? throw new StoreException($"the job {MessageText.Quote(name)} is not defined");
        if (job.IsBox) throw new StoreException($"{name} is a box, which has no log; name one of its jobs");
        var found = sql.Single(
            """
            select id, run, try, machine from job_run
            where job_id = $1 and machine is not null and $3 in (0, try) and run = case when $2 > 0 then $2 else
                (select distinct run from job_run where job_id = $1 and machine is not null
                 order by run desc offset greatest(-$2, 0) limit 1) end
            order by try desc limit 1
            """,
            row => new LoggedTry(row.GetString(0), name, row.GetInt64(1), row.GetInt32(2), row.GetString(3), ""),
            job.Id, run, tryNumber ?? 0);
        return found is not null
            ? found with { Agent = processor.AgentOf(found.Machine) }
            : throw new StoreException(run == 0 && tryNumber is null
                ? $"{name} has not run on any machine"
                : $"{name} has no such run or try");
    }
}
