using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Store.Writing;

/// <summary>Stores the atoms of changed jobs' conditions, which only the <c>job_cond</c> view reads.</summary>
internal static class AtomWriter
{
    public static void Write(Batch batch, IReadOnlyCollection<Job> jobs)
    {
        batch.AddForKeys("delete from job_atom where job_id = any($1)", jobs.Select(job => job.Id));
        batch.Insert(
            "job_atom",
            from job in jobs
            from condition in new[] { job.Saved.Condition, job.Saved.BoxSuccess, job.Saved.BoxFailure }.Index()
            from atom in (condition.Item?.Atoms ?? []).Index()
            select RowOf(job.Id, condition.Index + 1, atom.Index + 1, atom.Item));
    }

    private static Row RowOf(long jobId, int mode, int place, Atom atom)
    {
        if (atom is GlobalAtom global)
        {
            var symbol = ConditionText.Symbol(global.Comparison);
            return new(jobId, mode, place, "g", global.Name) { Operator = symbol, GlobalValue = global.Value };
        }

        var (job, exit) = ((JobAtom)atom, atom as ExitCodeAtom);
        return new(jobId, mode, place, atom is StatusAtom status ? status.Test.ToString()[..1].ToLowerInvariant() : "e", job.Job)
        {
            Instance = job.Instance,
            Operator = exit is null ? null : ConditionText.Symbol(exit.Comparison),
            ExitCode = exit?.Value,
            LookBack = (long?)job.LookBack?.TotalSeconds,
        };
    }

    private sealed record Row(long JobId, int Mode, int Place, string Type, string Name)
    {
        public string? Instance { get; init; }
        public string? Operator { get; init; }
        public int? ExitCode { get; init; }
        public string? GlobalValue { get; init; }
        public long? LookBack { get; init; }
    }
}
