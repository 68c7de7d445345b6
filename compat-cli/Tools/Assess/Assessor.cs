using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Cli.Tools.Assess;

/// <summary>Builds the <see cref="Assessment"/> of an estate.</summary>
internal static class Assessor
{
    public const string Root = "root";

    public static string? AccountOf(JobDefinition job) => job.Owner?.Split('@')[0].Trim();

    public static Assessment Assess(EstateFiles files, IEnumerable<Decision> onCalls)
    {
        var (processor, all) = (files.Estate.Processor, files.Estate.Jobs);
        var decisions = new Decisions(files).Find(onCalls);
        var codes = decisions.SelectMany(decision => decision.Cases, (decision, each) => (each.Job, decision.Code))
            .Distinct().ToLookup(each => each.Job, each => each.Code);
        var jobs = all.Select(job => job.Saved).Select(job => new AssessedJob(
            job.Name, job.Attributes["job_type"]!, job.BoxName, job.Type == JobType.Box ? null : job.Attributes["machine"],
            job.Description, job.Command ?? job.Watch?.Path, [.. codes[job.Name]])).ToList();
        var types = jobs.CountBy(job => job.Type).OrderByDescending(type => type.Value).ToDictionary();
        var groups = new MoveGroups(processor).Find().ConvertAll(group => new AssessedGroup(
            [.. group.Jobs.Select(job => job.Name)], group.Ties, Sorted(group.Jobs.SelectMany(job => job.Saved.Machines))));
        return new(
            files.Names, processor.Now, new(jobs.Count, jobs.Count(job => job.Decisions.Count == 0), types, Features(all)),
            jobs, decisions, Owners(all), Agents(files), groups, new MoveWaves(processor).Plan());
    }

    private static string[] Sorted(IEnumerable<string> names) => [.. names.Distinct().Order(StringComparer.Ordinal)];

    private static Dictionary<string, int> Features(IReadOnlyList<Job> jobs)
    {
        return new()
        {
            ["in a box"] = Count(job => job.BoxName is not null),
            ["with a condition"] = Count(job => job.Condition is not null),
            ["with a start time"] = Count(job => job.Dates is { SetsStartTimes: true }),
            ["with a calendar"] = Count(job => job.Dates is { RunCalendar: not null } or { ExcludeCalendar: not null }),
            ["with a load or a resource"] = Count(job => job.JobLoad > 0 || job.Resources.Count > 0),
            ["with e-mail"] = Count(job => job.Notification is not null),
        };

        int Count(Func<JobDefinition, bool> has) => jobs.Count(job => has(job.Saved));
    }

    private static List<OwnerNeed> Owners(IReadOnlyList<Job> jobs) =>
    [
        .. from job in jobs
           where !job.IsBox
           group job by AccountOf(job.Saved) into owned
           orderby owned.Count() descending
           select new OwnerNeed(owned.Key, owned.Count(), owned.Key switch
           {
               null => "These jobs will run as whoever loads them, and agents refuse them if that is root. Give them an owner.",
               Root => "Decide whether these jobs need root, or can have an account of their own.",
               _ when owned.Key.Contains('\\', StringComparison.Ordinal) => "This is a Windows account. Choose a Linux one.",
               _ => null,
           }),
    ];

    private static List<AgentNeed> Agents(EstateFiles files)
    {
        var agents = files.Estate.Processor.Rules().Agents;
        var uses =
            from job in files.Estate.Jobs
            where job.Saved.Type != JobType.Unsupported
            from machine in job.Saved.Machines
            group job by machine into named
            let accounts = Sorted(named.Select(job => AccountOf(job.Saved)).OfType<string>())
            let count = named.Count()
            from agent in agents.CandidatesFor([named.Key]).Select(candidate => candidate.Agent).Distinct()
            group (Machine: named.Key, Jobs: count, Accounts: accounts) by agent;
        return
        [
            .. uses.Select(agent => new AgentNeed(
                agent.Key, agent.Sum(use => use.Jobs), Sorted(agent.Select(use => use.Machine)),
                Sorted(agent.SelectMany(use => use.Accounts)))).OrderBy(agent => agent.Name, StringComparer.Ordinal),
        ];
    }
}
