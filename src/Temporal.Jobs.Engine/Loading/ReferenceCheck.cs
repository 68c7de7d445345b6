using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>
/// Warns of undefined names. It runs once the whole input is applied, so that the order of statements does not matter.
/// </summary>
internal sealed class ReferenceCheck(RuleContext context, LoadOptions options)
{
    private readonly HashSet<string> _machinesNamed = [Agents.Local];
    private readonly CapacityCheck _capacity = new(context);

    public void Warn(IReadOnlyList<StatementResult> results)
    {
        foreach (var result in results.Where(result => !result.IsRefused && !result.IsRepeat))
        {
            var (subcommand, name) = (result.Statement.Subcommand, result.Statement.Name);
            var job = context.Jobs[name];
            if (subcommand is "insert_job" or "update_job" or "override_job" && job is not null)
            {
                if (options.VerifyReferences) CheckJobs(job.Definition, result);
                CheckCalendarsAndResources(job.Definition, result);
                CheckNextStart(job, result);
                CheckSelfTrigger(job.Definition, result);
                if (options.Offline) CheckMachines(job.Definition, result);
            }
        }
    }

    /// <summary>
    /// An instance accepts any machine whose agent answers, but offline an undefined machine may be a typing error.
    /// </summary>
    private void CheckMachines(JobDefinition job, StatementResult result)
    {
        foreach (var name in job.Machines.Where(name => context.Estate.Machines[name] is null && _machinesNamed.Add(name)))
            result.Warn("undefined-machine", $"the machine {name} is not defined, so it has no load limit", "machine");
    }

    private void CheckNextStart(Job job, StatementResult result)
    {
        if (job.NextStart is not null || job.Definition.Dates is not { SetsStartTimes: true } dates
            || context.Settings.IgnoreClock || Timetable.MissingCalendars(dates, context.Estate).Any())
            return;
        var today = context.Now.InZone(context.Timers.ZoneNamed(job.Definition.TimeZone ?? context.Settings.TimeZone)).Date;
        var lack = dates.RunCalendar is { } name
            ? CalendarDates.LackOfDates(context.Estate.Calendars[name]!, today, context.Estate)
            : null;
        result.Warn("no-next-start", $"{job.Name} has no next start time, as {lack ?? "its days and calendars leave none"}",
            dates.RunCalendar is null ? "exclude_calendar" : "run_calendar");
    }

    private void CheckSelfTrigger(JobDefinition job, StatementResult result)
    {
        if (job.BoxName is null && job.Dates is not { SetsStartTimes: true } && job.Condition?.Atoms.Any(IsOwnStop) == true)
            result.Warn("self-trigger", $"each end of {job.Name} triggers it again, through notrunning() on itself", "condition");

        bool IsOwnStop(Atom atom) =>
            Conditions.IsExclusion(atom) && context.Conditions.DependencyKeyOf(atom) == DependencyKey.Job(job.Name);
    }

    private void CheckJobs(JobDefinition job, StatementResult result)
    {
        foreach (var (attribute, condition) in job.Conditions())
        {
            var named = condition.Atoms.OfType<JobAtom>().Where(context.Conditions.IsLocal).GroupBy(atom => atom.Job);
            foreach (var atoms in named.Where(atoms => context.Jobs[atoms.Key] is null))
            {
                var part = $"that part of {attribute} is {(atoms.All(context.Conditions.HoldsIfUndefined) ? "true" : "false")}";
                result.Warn("undefined-job", $"the job {atoms.Key} is not defined, so {part}", attribute);
            }
        }
    }

    private void CheckCalendarsAndResources(JobDefinition job, StatementResult result)
    {
        foreach (var name in job.Dates is { } dates ? Timetable.MissingCalendars(dates, context.Estate) : [])
        {
            result.Warn("undefined-calendar", $"the calendar {name} is not defined: {job.Name} has no start time until it is",
                name == job.Dates!.ExcludeCalendar ? "exclude_calendar" : "run_calendar");
        }
        // A script may choose a machine that has the resource.
        var lacking = job.Resources.Where(request => _capacity.AmountFor(job, request) is null
            && (job.MachineChooser is null || context.Estate.ResourceKeys().All(key => ResourceKey.NameIn(key) != request.Name)));
        foreach (var name in lacking.Select(request => request.Name))
            result.Warn("undefined-resource", $"the resource {name} is not defined: {job.Name} waits until it is", "resources");
    }
}
