using Temporal.Jobs.Jil.JobTypes;
using Temporal.Jobs.Jil.Vocabulary;
using static Temporal.Jobs.Jil.Vocabulary.AttributeTraits;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>Checks a job's attributes in combination. An error is a job that cannot work, or that AutoSys refuses too.</summary>
internal sealed class JobRules(JobDefinition job, JilStatement source)
{
    private readonly ProblemList _problems = new();
    private readonly JobTypeInfo? _type = JobTypeTable.Find(job.Attributes["job_type"]);

    private string Described => $"{JobTypeTable.Canonical(job.Attributes["job_type"])} job {job.Name}";

    public IReadOnlyList<Problem> Check()
    {
        CheckRequired();
        CheckAgainstType();
        CheckMachines();
        _type?.Check(job, source, _problems);
        if (job.Dates is { } dates)
            CheckDates(dates);
        if (job.BoxName is null)
            CheckOutsideBox();
        return _problems.InFileOrder();
    }

    private void CheckRequired()
    {
        foreach (var name in (_type?.Required ?? []).Where(name => string.IsNullOrWhiteSpace(job.Attributes[name])))
            _problems.Error(source.PositionOf(name), "missing-attribute", $"{Described} needs {name}");
    }

    private void CheckAgainstType()
    {
        foreach (var (name, value) in _type is null ? [] : job.Attributes.Values)
        {
            if (JobAttributes.Table.Find(name) is not { } attribute)
                _problems.Error(source.PositionOf(name), "unknown-attribute", $"{Described} cannot have {name}");
            else if (!attribute.AppliesTo(_type) && !attribute.IsHarmless(value) && !attribute.Has(IdleElsewhere))
                Idle(name, $"on {Described}");
        }
    }

    private void CheckMachines()
    {
        if (job.MachineChooser is not null && (job.JobLoad > 0 || job.Priority > 0))
        {
            _problems.Error(
                source.PositionOf("machine", "job_load", "priority"),
                "conflicting-attributes",
                $"{job.Name} has a script that chooses its machine, so it cannot have job_load or priority");
        }
    }

    private void CheckDates(DateConditions dates)
    {
        Exclusive("start_times", "start_mins");
        Exclusive("days_of_week", "run_calendar");
        CheckDeadlines("must_start_times", dates.MustStart, dates);
        CheckDeadlines("must_complete_times", dates.MustComplete, dates);

        // A member takes its start from its box, and a window holds back starts that come from elsewhere.
        if (dates.SetsStartTimes || job.BoxName is not null || dates.RunWindow is not null)
            return;
        var position = source.PositionOf("date_conditions", "days_of_week", "start_times", "start_mins", "run_calendar");
        var message = $"{job.Name} has date_conditions on but no start_times, start_mins or run_calendar";
        if (dates.DaysOfWeek.Count > 0 || source.Subcommand == "override_job")
            _problems.Error(position, "no-start-time", message);
        else
            _problems.Warning(position, "no-start-time", message);
    }

    private void Exclusive(string one, string other)
    {
        if (job.Attributes[one] is null || job.Attributes[other] is null)
            return;
        var unset = source.Subcommand == "override_job" ? "NULL" : "an empty value";
        _problems.Error(
            source.PositionOf(one, other),
            "conflicting-attributes",
            $"{job.Name} cannot have both {one} and {other}; unset one with {unset}");
    }

    private void CheckDeadlines(string name, IReadOnlyList<Deadline> deadlines, DateConditions dates)
    {
        if (deadlines.Count > 0 && !dates.SetsStartTimes)
        {
            Idle(name, $"while {job.Name} has no start time");
        }
        else if (deadlines.Any(deadline => !deadline.IsRelative) && deadlines.Count != Math.Max(1, dates.StartTimes.Count))
        {
            _problems.Warning(
                source.PositionOf(name), "unpaired-deadline", $"{name} of {job.Name} should have one time for each start time");
        }
    }

    private void CheckOutsideBox()
    {
        foreach (var name in (ReadOnlySpan<string>)["box_terminator", "job_terminator", "auto_hold"])
        {
            if (Values.Toggle(job.Attributes[name]) == true)
                Idle(name, $"while {job.Name} is in no box");
        }
    }

    private void Idle(string name, string when) =>
        _problems.Warning(source.PositionOf(name), AttributeInfo.NotActedOn, $"{name} is kept but not acted on {when}");
}
