using NodaTime;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.WebConsole.Operations;

internal sealed record MachineJobRow(string Job, JobStatus Status, int Load, int Priority);

/// <summary>The times come from probes, which are rare, so both may be null. The lists hold only the first few jobs.</summary>
internal sealed record MachineRow(
    string Name, bool IsDefined, IReadOnlyList<string> Members, int Load, int? MaxLoad, double Factor, Instant? AnsweredAt,
    Instant? SilentSince, int RunningCount, int QueuedCount, IReadOnlyList<MachineJobRow> Running,
    IReadOnlyList<MachineJobRow> Queue, MachineStatus Status);

internal sealed record ResourceRow(string Name, int Amount, int Used);

internal static class MachineRoutes
{
    private const int MaxJobs = 20;

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("/machines", Machines).Named("listMachines", "The machines that are defined or in use, with load and queue.");
        api.MapGet("/resources", Resources).Named("listResources", "Resources, and how much of each is in use.");
    }

    public static List<MachineRow> Machines(User user) => user.Inspect((processor, sql) =>
    {
        var jobs = Catalog.MachineJobs(sql)
            .SelectMany(job => new[] { job.Machine, job.Pool }.OfType<string>().Distinct(), (job, name) => (job, name))
            .ToLookup(each => each.name, each => each.job);
        var known = MachineQueries.Names(sql);
        return known.Union(jobs.Select(each => each.Key)).Order(StringComparer.Ordinal)
            .Select(name => Row(processor, name, jobs[name])).ToList();
    });

    private static MachineRow Row(Processor processor, string name, IEnumerable<MachineJob> jobs)
    {
        var (estate, machine) = (processor.Estate, processor.Estate.Machines[name]);
        var agent = estate.MachineStates[processor.AgentOf(name)];
        var isOverdue = processor.Rules().Agents.OverdueAt(processor.AgentOf(name)) <= processor.Now;
        var isOn = jobs.ToLookup(
            job => job.Status is JobStatus.Running or JobStatus.Starting,
            job => new MachineJobRow(job.Job, job.Status, job.Load, job.Priority));
        return new(
            name, machine is not null, [.. (machine?.Members ?? []).Select(member => member.Name)],
            estate.MachineStates[name]?.Load ?? 0, machine?.MaxLoad, machine?.Factor ?? 1, agent?.ReadAt,
            isOverdue ? agent?.SilentSince : null, isOn[true].Count(), isOn[false].Count(),
            [.. isOn[true].Take(MaxJobs)], [.. isOn[false].Take(MaxJobs)], processor.StatusOfMachine(name));
    }

    private static List<ResourceRow> Resources(User user) => user.Session.Query(sql => Catalog.Resources(sql, NamePattern.All))
        .ConvertAll(each => new ResourceRow(each.Definition.Name, each.Definition.Amount, each.Used));
}
