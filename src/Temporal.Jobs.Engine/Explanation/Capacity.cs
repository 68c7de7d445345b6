using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Explanation;

/// <summary>
/// What a job lacks of machines, resources and agents, given the other jobs that are <paramref name="waiting"/>.
/// </summary>
internal sealed class Capacity(Processor processor, IReadOnlyCollection<Job> waiting)
{
    private const int MaxNames = 8;

    private Estate Estate => processor.Estate;

    private bool IsStrict => processor.Settings.Has(ReleaseDifference.StrictPriority);

    public static Reason AbsentAgent(Job job, string agent) =>
        new(ReasonKind.AgentAbsent, job.Name, $"No agent answers for {agent}.")
        {
            Remedy = new($"tjobs agent --machine {Remedy.Quoted(agent)}"),
        };

    public static bool Queues(Job job) => job.Definition.JobLoad > 0 && job.Priority > 0;

    public bool IsShort(Job job) =>
        ShortNeed(job) is not null || AheadForResource(job) is not null || IsShortOfLoad(job);

    public List<Reason> AbsentAgents(Job job) =>
        job.Definition is { MachineChooser: { } script } && job.State.Attempt?.Wait?.ChosenMachine is null
        ? [new(ReasonKind.AgentAbsent, job.Name, $"The machine script {script} has not answered yet.")]
        : [.. CandidatesOf(job).Select(candidate => Unavailable(job, candidate)).DistinctBy(reason => reason.Text)];

    /// <summary>A reason for each of the job's machines, or none if one of them has room.</summary>
    public List<Reason> LoadShortage(Job job) => IsShortOfLoad(job)
        ? CandidatesOf(job).ConvertAll(each => IsOffline(job, each) ? Unavailable(job, each) : Full(job, each))
        : [];

    public List<Reason> ResourceShortage(Job job)
    {
        if (ShortNeed(job) is not { Key: var name } need)
        {
            return AheadForResource(job) is var (other, key)
                ? [Lacks($"{other.Name} waits for the resource {key} too, with a better priority.", Remedy.Force(job))]
                : [];
        }

        var wanted = processor.ResourceNeeds(job).Where(each => each.Key == name).Sum(each => each.Quantity);
        if (need.Resource is not { } resource)
            return [Lacks($"The resource {name} is not defined.", Jil($"insert_resource: {name} res_type: R amount: {wanted}"))];

        var holders =
            Estate.Jobs.All().Where(other => other != job && other.State.Holdings.Any(held => held.Name == name)).ToList();
        var (amount, free) = (resource.Definition.Amount, resource.Definition.Amount - resource.Used);
        var text = $"It needs {wanted} of the resource {name}, of which {free} of {amount} are free"
            + (holders.Count == 0 ? "." : $"; the rest is held by {Names(holders.Select(Described))}.");

        var machine = resource.Definition.Machine is { } tied ? $" machine: {tied}" : "";

        // A running job needs what it holds, so only one that has ended is asked to give it back.
        var idle = holders.Find(holder => !holder.IsBusy
            && free + holder.State.Holdings.Where(held => held.Name == name).Sum(held => held.Quantity) >= wanted);
        return
        [
            Lacks(text, idle is not null && resource.Definition.Type == ResourceType.Renewable
                ? Remedy.Send(idle, EventKind.ReleaseResource)
                : Jil($"update_resource: {resource.Definition.Name}{machine} amount: {(long)resource.Used + wanted}")),
        ];

        Reason Lacks(string message, Remedy remedy) => new(ReasonKind.Resource, job.Name, message) { Remedy = remedy };
    }

    private Reason Unavailable(Job job, CandidateMachine candidate) => IsOffline(job, candidate)
        ? new(ReasonKind.MachineOffline, job.Name, $"The machine {candidate.Machine} is Offline.")
        {
            Remedy = new($"sendevent -E MACH_ONLINE -N {Remedy.Quoted(candidate.Machine)}")
            {
                Events = [new(EventKind.MachineOnline) { Machine = candidate.Machine }],
            },
        }
        : AbsentAgent(job, candidate.Agent);

    private bool IsOffline(Job job, CandidateMachine candidate) =>
        job.State.Attempt?.Forced != true && processor.StatusOfMachine(candidate.Machine) == MachineStatus.Offline;

    private static Remedy Jil(string statement) => new($"echo {Remedy.Quoted(statement)} | jil");

    private static string Described(Job job) => $"{job.Name} ({job.Status.AutoSysName()})";

    private static string Names(IEnumerable<string> names) => names.ToList() is { Count: > MaxNames } many
        ? $"{string.Join(", ", many.Take(MaxNames))} and {many.Count - MaxNames} more"
        : string.Join(", ", names);

    private ResourceNeed? ShortNeed(Job job) => processor.ResourceNeeds(job).Find(need => need.IsShort());

    /// <summary>A job of a better priority that lacks a resource, and the resource that it shares with this one.</summary>
    private (Job Job, string Key)? AheadForResource(Job job)
    {
        if (!IsStrict || job.Definition.Resources.Count == 0 || job.State.Holdings.Count > job.State.SpentHoldings) return null;
        var keys = processor.ResourceNeeds(job).ConvertAll(need => need.Key);
        foreach (var other in waiting.Where(other => other.Priority > 0 && other.Priority < job.Priority))
        {
            if (processor.ResourceNeeds(other).Find(need => keys.Contains(need.Key)) is { } shared
                && ShortNeed(other) is not null && !IsShortOfLoad(other))
                return (other, shared.Key);
        }

        return null;
    }

    private bool IsShortOfLoad(Job job) => (Queues(job) || (IsStrict && job.Priority > 0))
        && CandidatesOf(job).FindAll(candidate => !IsOffline(job, candidate)) is [_, ..] candidates
        && candidates.TrueForAll(candidate => ExceededLimit(job, candidate) is not null || JobAhead(job, candidate) is not null);

    private List<CandidateMachine> CandidatesOf(Job job) => processor.CandidatesFor(
        job.State.Attempt?.Wait?.ChosenMachine is { } chosen ? [chosen] : job.Definition.Machines);

    private int LoadOf(string machine) => Estate.MachineStates[machine]?.Load ?? 0;

    /// <summary>The real or virtual machine whose limit the job would exceed.</summary>
    private (string Machine, int MaxLoad)? ExceededLimit(Job job, CandidateMachine candidate)
    {
        return Exceeded(candidate.Machine, candidate.MaxLoad) ?? Exceeded(candidate.Pool, candidate.PoolMaxLoad);

        (string, int)? Exceeded(string? machine, int? limit) =>
            Queues(job) && machine is not null && limit is { } maxLoad && (long)LoadOf(machine) + job.Definition.JobLoad > maxLoad
                ? (machine, maxLoad)
                : null;
    }

    private Job? JobAhead(Job job, CandidateMachine candidate) => waiting.FirstOrDefault(other =>
        Queues(other)
        && (IsStrict
            ? other.Priority < job.Priority && other.Definition.Machines.SequenceEqual(job.Definition.Machines)
            : other.Band < job.Band)
        && CandidatesOf(other) is var places && places.Exists(place => place.Machine == candidate.Machine)
        && places.TrueForAll(place => ExceededLimit(other, place) is not null));

    private Reason Full(Job job, CandidateMachine candidate)
    {
        var needs = $"It needs {job.Definition.JobLoad} load units";
        string text;
        if (ExceededLimit(job, candidate) is not var (machine, maxLoad))
        {
            var rank = IsStrict ? "with a better priority" : "in an earlier band of priorities";
            text = $"{JobAhead(job, candidate)!.Name} waits for {candidate.Machine} too, {rank}.";
        }
        else if (job.Definition.JobLoad > maxLoad)
        {
            text = $"{needs}, and the max_load of {machine} is only {maxLoad}.";
        }
        else
        {
            var users = Estate.Jobs.All().Select(other => other.State.TryId is { } id ? Estate.Tries[id] : null).OfType<JobTry>()
                .Where(open => open.Load > 0 && (open.Machine == machine || open.Pool == machine));
            text = $"{needs} on {machine}, where {LoadOf(machine)} of {maxLoad} are in use by "
                + $"{Names(users.Select(open => $"{open.Job} ({open.Load})"))}.";
        }
        return new(ReasonKind.MachineFull, job.Name, text) { Remedy = Remedy.Force(job) };
    }
}
