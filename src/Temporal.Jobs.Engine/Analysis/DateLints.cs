using NodaTime;
using NodaTime.Text;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Dates that are ignored, times that the clock skips, and calendars that end. A calendar is reported once.</summary>
internal sealed class DateLints(RuleContext context)
{
    private const int DaysOfNotice = 60;

    private static readonly Duration Year = Duration.FromDays(366);

    private static readonly string[] DateAttributes =
    [
        "start_times", "start_mins", "days_of_week", "run_calendar", "exclude_calendar", "run_window",
        "must_start_times", "must_complete_times",
    ];

    private readonly Dictionary<string, (DateTimeZone Zone, Instant[] Changes)> _zones = [];
    private readonly HashSet<CalendarDefinition> _calendarsSeen = new(ReferenceEqualityComparer.Instance);

    public IEnumerable<Lint> Check(Job job) => job.Saved.Dates is not { } dates ? Ignored(job) :
    [
        .. SkippedTimes(job, dates),
        .. RunningOut(job, "run_calendar", dates.RunCalendar),
        .. RunningOut(job, "exclude_calendar", dates.ExcludeCalendar),
    ];

    private static IEnumerable<Lint> Ignored(Job job) =>
        Array.FindAll(DateAttributes, name => job.Saved.Attributes[name] is not null) is [var first, ..] given
            ? [new(job, first, "dates-ignored", $"{job.Name} has date_conditions off, so it ignores {string.Join(", ", given)}")]
            : [];

    private static string Day(LocalDate day) => LocalDatePattern.Iso.Format(day);

    private IEnumerable<Lint> SkippedTimes(Job job, DateConditions dates)
    {
        if (dates.StartTimes.Count == 0) yield break;
        var (zone, changes) = ZoneNamed(job.Saved.TimeZone ?? context.Settings.TimeZone);

        // A gap at the very end of a day ends on the next day, so both days are checked.
        var days =
            changes.SelectMany(change => new[] { change - Duration.Epsilon, change }).DistinctBy(at => at.InZone(zone).Date);
        foreach (var moment in days)
        {
            var day = moment.InZone(zone).Date;
            var skipped = dates.StartTimes.Where(time => zone.MapLocal(day + time).Count == 0).Distinct().ToList();
            if (skipped.Count == 0 || !new Timetable(dates, zone, context.Estate).IncludesDayOf(moment)) continue;

            var moved = ScheduledStart.AtTimes(day, skipped, zone).First().At.InZone(zone).TimeOfDay;
            var times = string.Join(" and ", skipped.Select(time => $"{time:HH:mm}"));
            yield return new(job, "start_times", "daylight-saving-gap",
                $"the clocks of {zone.Id} skip {times} on {Day(day)}: {job.Name} starts once, at {moved:HH:mm:ss}, instead");
            yield break;
        }
    }

    private (DateTimeZone Zone, Instant[] Changes) ZoneNamed(string name)
    {
        if (_zones.TryGetValue(name, out var known)) return known;
        var zone = context.Timers.ZoneNamed(name);
        var intervals = zone.GetZoneIntervals(context.Now, context.Now + Year);
        return _zones[name] = (zone, [.. intervals.Skip(1).Select(part => part.Start)]);
    }

    private IEnumerable<Lint> RunningOut(Job job, string attribute, string? name)
    {
        var today = context.Now.InZone(ZoneNamed(context.Settings.TimeZone).Zone).Date;
        foreach (var calendar in UnseenCalendarsBehind(name))
        {
            var last = CalendarDates.LastListed(calendar);
            if (last > today.PlusDays(DaysOfNotice)) continue;
            var end = last is not { } day ? "has no dates" : $"{(day < today ? "ended" : "ends")} on {Day(day)}";
            yield return new(job, attribute, "calendar-runs-out",
                $"the {(calendar is Cycle ? "cycle" : "calendar")} {calendar.Name}, on which {job.Name} relies, {end}");
        }
    }

    /// <summary>
    /// The standard calendars and cycles behind a name, each only once. An extended calendar has no last date of its own, but its
    /// cycle and its holiday calendar do.
    /// </summary>
    private IEnumerable<CalendarDefinition> UnseenCalendarsBehind(string? name)
    {
        while (name is not null && context.Estate.Calendars[name] is { } calendar && _calendarsSeen.Add(calendar))
        {
            var extended = calendar as ExtendedCalendar;
            if (extended is null) yield return calendar;
            if (extended?.CycleName is { } periods && context.Estate.Cycles[periods] is { } cycle && _calendarsSeen.Add(cycle))
                yield return cycle;
            name = extended?.HolidayCalendar;
        }
    }
}
