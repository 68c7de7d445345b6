using Temporal.Jobs.Engine;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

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
        var found = TryQueries.Find(sql, job.Id, run, tryNumber);
        return found is not null
            ? new(found.Id, name, found.Run, found.Try, found.Machine, processor.AgentOf(found.Machine))
            : throw new StoreException(run == 0 && tryNumber is null
                ? $"{name} has not run on any machine"
                : $"{name} has no such run or try");
    }
}
