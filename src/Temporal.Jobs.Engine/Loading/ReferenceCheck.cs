using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>Warns of names that lead nowhere once the whole input is applied, so that the order of statements is free.</summary>
internal sealed class ReferenceCheck(Step step, LoadOptions options)
{
    public void Warn(IReadOnlyList<StatementResult> results)
    {
        var machinesNamed = new HashSet<string> { Agents.Local };
        foreach (var result in results.Where(result => !result.IsRefused))
        {
            var job = step.Jobs[result.Statement.Name];
            if (result.Statement.Subcommand is "insert_job" or "update_job" or "override_job" && job is not null)
            {
                if (options.VerifyReferences) CheckJobs(job.Definition, result);
                CheckCalendarsAndResources(job.Definition, result);

                // An instance takes any machine whose agent answers; but a file that lacks one may hold a typing error.
                foreach (var machine in job.Definition.Machines.Where(machine => options.Offline && step.Estate.Machines[machine] is null))
                {
                    if (machinesNamed.Add(machine))
                        result.Warn("undefined-machine", $"the machine {machine} is not defined: it needs an agent, and has no load limit", "machine");
                }
            }
            else if (result.Statement.Subcommand is "delete_job" or "delete_box" && job is null && options.VerifyReferences)
            {
                foreach (var dependant in step.Jobs.DependantsOf(Subject.Job(result.Statement.Name)))
                    result.Warn("undefined-job", $"{dependant.Name} has a condition on {result.Statement.Name}, which is now false");
            }
        }
    }

    private void CheckJobs(JobDefinition job, StatementResult result)
    {
        (string Attribute, Condition? Condition)[] conditions =
            [("condition", job.Condition), ("box_success", job.BoxSuccess), ("box_failure", job.BoxFailure)];
        foreach (var (attribute, condition) in conditions)
        {
            var named = condition?.Atoms.OfType<JobAtom>().Where(step.Conditions.IsLocal).Select(atom => atom.Job).Distinct() ?? [];
            foreach (var name in named.Where(name => step.Jobs[name] is null))
                result.Warn("undefined-job", $"{attribute} names the job {name}, which is not defined, so that part is false", attribute);
        }
    }

    private void CheckCalendarsAndResources(JobDefinition job, StatementResult result)
    {
        foreach (var name in job.Dates is { } dates ? Timetable.MissingCalendars(dates, step.Estate) : [])
        {
            result.Warn("undefined-calendar", $"the calendar {name} is not defined: {job.Name} has no start time until it is",
                name == job.Dates!.ExcludeCalendar ? "exclude_calendar" : "run_calendar");
        }
        foreach (var request in job.Resources.Where(request => step.Estate.Resources[request.Name] is null))
            result.Warn("undefined-resource", $"the resource {request.Name} is not defined: {job.Name} waits in RESWAIT until it is", "resources");
    }
}
