using System.Globalization;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Calendars;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Client.Sessions;

/// <summary>Changes calendars. A refusal throws, which undoes the whole change.</summary>
internal sealed class CalendarChanges(LedgerChange change)
{
    private readonly Estate _estate = change.Processor.Estate;

    public List<string> Save(IReadOnlyList<CalendarDefinition> definitions)
    {
        if (definitions.Select(CalendarLimits.Violation).OfType<string>().FirstOrDefault() is { } cause)
            throw new JobsException(cause);
        SaveWithDays(definitions);
        var warnings = new List<string>();
        foreach (var calendar in definitions.OfType<ExtendedCalendar>())
        {
            if (calendar.HolidayCalendar is { } holidays && _estate.Calendars[holidays] is null)
                warnings.Add($"{calendar.Name} has no dates until the calendar {holidays} is defined");
            if (calendar.CycleName is { } cycle && _estate.Cycles[cycle] is null)
                warnings.Add($"{calendar.Name} has no dates until the cycle {cycle} is defined");
        }
        return warnings;
    }

    /// <summary>
    /// Removing the last date keeps the calendar, as a job that excludes an undefined calendar would never start.
    /// </summary>
    public void ChangeDates(string name, IReadOnlyList<LocalDateTime> dates, bool remove)
    {
        var calendar = _estate.Calendars[name] switch
        {
            StandardCalendar standard => standard,
            null when !remove => new(name, []),
            null => throw new JobsException($"the calendar {name} is not defined"),
            _ => throw new JobsException($"{name} is an extended calendar, whose dates follow from its rules; import it anew"),
        };
        if (remove && dates.Except(calendar.Dates).ToList() is [var absent, ..])
            throw new JobsException($"{name} has no date {absent.ToString("MM/dd/uuuu HH:mm", CultureInfo.InvariantCulture)}");
        SaveWithDays([calendar with { Dates = remove ? calendar.Dates.Except(dates) : calendar.Dates.Union(dates) }]);
    }

    /// <summary>Refuses to delete a calendar that is in use, since its jobs would have no start time.</summary>
    public void Delete(IReadOnlyList<CalendarDefinition> definitions)
    {
        var staying = Catalog.Calendars(change.Sql, NamePattern.All).OfType<ExtendedCalendar>()
            .Except(definitions.OfType<ExtendedCalendar>());
        foreach (var definition in definitions)
        {
            var name = definition.Name;
            var dependent = staying.FirstOrDefault(each => name == (definition is Cycle ? each.CycleName : each.HolidayCalendar));
            if (dependent is not null)
                throw new JobsException($"{name} is not deleted, as the calendar {dependent.Name} uses it");
            if (definition is Cycle)
                _estate.Cycles[name] = null;
            else if (_estate.Jobs.DependantsOf(DependencyKey.Calendars).FirstOrDefault(job => Uses(job, name)) is { } user)
                throw new JobsException($"{name} is not deleted, as the job {user.Name} uses it");
            else
                _estate.Calendars[name] = null;
        }
    }

    private void SaveWithDays(IReadOnlyList<CalendarDefinition> definitions)
    {
        change.Processor.SaveCalendars(definitions);
        CalendarDayTable.Follow(change, definitions);
    }

    private static bool Uses(Job job, string calendar) =>
        new[] { job.Saved.Dates, job.Definition.Dates }.Any(
            dates => dates?.RunCalendar == calendar || dates?.ExcludeCalendar == calendar);
}
