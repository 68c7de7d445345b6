using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Decides whether a job can have its load units and resources, given the jobs ahead of it in a pass.</summary>
internal sealed class CapacityQueues(RuleContext context)
{
    /// <summary>Load units come before resources, and a waiting job blocks every worse priority instead of later bands.</summary>
    public bool IsStrict => context.Settings.Has(ReleaseDifference.StrictPriority);

    /// <summary>Whether the job has to take its turn among the waiting jobs.</summary>
    public bool AppliesTo(Job job) => NeedsLoadUnits(job) || job.Definition.Resources.Count > 0 || (IsStrict && job.Priority > 0);

    /// <summary>The machines that have room for the job. If there is none, the job is made to wait.</summary>
    public List<CandidateMachine> WithLoadUnits(
        Job job, IReadOnlyList<string> machines, List<CandidateMachine> candidates, AdmissionPass pass)
    {
        var names = string.Join(", ", machines);
        if (pass.AheadForMachines(job) is { } ahead)
        {
            context.Admission.Queue(job, JobStatus.QueueWait, $"It waits for {names} behind {ahead}, of a better priority.");
            return [];
        }

        var roomy = NeedsLoadUnits(job) ? candidates.FindAll(candidate => Fits(job, candidate, pass)) : candidates;
        if (roomy.Count > 0) return roomy;

        if (IsStrict) pass.BlockMachinesAfter(job);
        else candidates.ForEach(candidate => pass.BlockAfter(candidate.Machine, job.Band));
        context.Admission.Queue(job, JobStatus.QueueWait, $"It waits for {job.Definition.JobLoad} load units on {names}.");
        return [];
    }

    /// <summary>A resource that the job cannot have on that machine now. Units that it holds already block nothing.</summary>
    public ResourceNeed? Shortage(Job job, CandidateMachine? place, AdmissionPass pass) =>
        context.Resources.NeedsOf(job, place).FirstOrDefault(need => need.IsShort(pass.PromisedUnits(need.Key))
            || (need.Missing > 0 && !HoldsUnits(job) && pass.AheadForResource(job, need.Key) is not null));

    /// <summary>Such a job passes the queue, since those ahead of it may be waiting for the units that it holds.</summary>
    private static bool HoldsUnits(Job job) => job.State.Holdings.Count > job.State.SpentHoldings;

    /// <summary>If none of the places has the job's resources, makes the job wait and returns true.</summary>
    public bool WaitsForResources(Job job, List<CandidateMachine?> places, AdmissionPass pass)
    {
        var shortages = places.ConvertAll(place => Shortage(job, place, pass));
        if (shortages.Contains(null)) return false;

        var lacking = shortages.Find(need => need!.Resource is not null) ?? shortages[0]!;
        var beginsToWait = job.Status != JobStatus.ResourceWait;
        var ahead = pass.AheadForResource(job, lacking.Key) is { } other ? $", behind {other}" : "";
        context.Admission.Queue(job, JobStatus.ResourceWait, $"It waits for the resource {lacking.Key}{ahead}.");
        if (beginsToWait && lacking.Resource is null)
            context.Recorder.Alarm(job, Alarm.Resource, $"The resource {lacking.Key} is not defined; the job starts once it is.");

        foreach (var need in IsStrict ? places.SelectMany(place => context.Resources.NeedsOf(job, place)) : [])
            pass.BlockResourceAfter(job, need.Key);
        return true;
    }

    /// <summary>A rerun goes back to the machine whose units its failed run kept, if that one answers.</summary>
    public List<CandidateMachine> PreferringHeldUnits(Job job, List<CandidateMachine> fitting) => HoldsUnits(job)
        && fitting.FindAll(candidate => context.Resources.NeedsOf(job, candidate)
            .Any(need => need.Missing < need.Quantity && need.Resource?.Definition.Machine is not null)) is var holding
        && context.Agents.BestOf(holding) is not null
            ? holding
            : fitting;

    private static bool NeedsLoadUnits(Job job) => job.Definition.JobLoad > 0 && job.Priority > 0 && !job.State.Attempt!.Forced;

    private bool Fits(Job job, CandidateMachine candidate, AdmissionPass pass)
    {
        return !pass.IsBlocked(candidate.Machine, job.Band)
            && HasRoom(candidate.Machine, candidate.MaxLoad)
            && (candidate.Pool is null || HasRoom(candidate.Pool, candidate.PoolMaxLoad));

        bool HasRoom(string machine, int? limit) =>
            limit is null || context.Agents[machine].Load + pass.PromisedLoad(machine) + job.Definition.JobLoad <= limit;
    }
}
