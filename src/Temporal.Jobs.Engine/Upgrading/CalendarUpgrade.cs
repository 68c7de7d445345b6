using System.Data.Common;
using NodaTime;
using NodaTime.Text;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Engine.Upgrading;

/// <summary>
/// Moves start times from the dates that release 0.1.0 gave extended calendars to the present ones, and reports the change.
/// </summary>
internal sealed class CalendarUpgrade(Processor processor)
{
    private const int MaxListedInAlarm = 12;

    private readonly RuleContext _context = new(processor.Estate, processor.Settings, processor.Instance, processor.Now);

    /// <summary>
    /// It may be applied again. Calendars in <paramref name="toReport"/> that differ get an alarm. Returns the alarms' texts with
    /// nothing left out, for the log.
    /// </summary>
    public List<string> Apply(IEnumerable<string> calendars, IReadOnlySet<string> toReport)
    {
        var today = _context.Now.InZone(processor.Zone).Date;
        var corrections = calendars.Select(name => CalendarDays.Find(name, _context.Estate)).OfType<ExtendedDays>()
            .Select(days => new CalendarCorrection(days, today)).ToDictionary(correction => correction.Name);
        var uses = (
            from job in _context.Jobs.DependantsOf(DependencyKey.Calendars)
            let names = CalendarsOf(job).Where(corrections.ContainsKey).ToList()
            where names.Count > 0
            let isFirstTime = names.Exists(toReport.Contains)
            let warning = Reschedule(job, corrections.GetValueOrDefault(job.Definition.Dates?.RunCalendar ?? ""), isFirstTime)
            from name in names
            select (Calendar: name, Use: new Use(job.Name, warning))).ToLookup(each => each.Calendar, each => each.Use);

        List<string> reports = [];
        foreach (var correction in corrections.Values.Where(each => toReport.Contains(each.Name)))
        {
            var users = uses[correction.Name].ToList();
            if (!correction.Differs && users.TrueForAll(use => use.Warning is null)) continue;
            _context.Recorder.Alarm(null, Alarm.EventHandlerError, Report(correction, users, MaxListedInAlarm));
            reports.Add(Report(correction, users, int.MaxValue));
        }
        return reports;
    }

    private static IEnumerable<string> CalendarsOf(Job job) => new[] { job.Saved.Dates, job.Definition.Dates }
        .SelectMany(dates => new[] { dates?.RunCalendar, dates?.ExcludeCalendar }).OfType<string>().Distinct();

    private static string Report(CalendarCorrection correction, List<Use> users, int most)
    {
        var warnings = users.Where(use => use.Warning is not null).GroupBy(use => use.Warning, use => use.Job)
            .Take(most).Select(same => $" {Listed([.. same])}: {same.Key}");
        return $"The calendar {correction.Name} has other dates than in release 0.1.0, whose rules were wrong. "
            + $"In the next year it gains {Listed([.. correction.Gained.Select(Text)])}; "
            + $"it loses {Listed([.. correction.Lost.Select(Text)])}. "
            + $"Jobs that use it: {Listed(users.ConvertAll(use => use.Job))}.{string.Concat(warnings)}";

        string Listed(List<string> items) => items.Count == 0 ? "none"
            : string.Join(", ", items.Take(most)) + (items.Count > most ? $" and {items.Count - most} more" : "");
    }

    private static string Text(LocalDate day) => LocalDatePattern.Iso.Format(day);

    /// <summary>Returns what an operator must know about the job's present start, or null.</summary>
    private string? Reschedule(Job job, CalendarCorrection? run, bool isFirstTime)
    {
        try
        {
            if (_context.Timers.TimetableOf(job) is not { } timetable) return null;
            var zone = _context.Timers.ZoneNamed(job.Definition.TimeZone ?? _context.Settings.TimeZone);
            var planned = job.NextStart;
            var (next, warning) = planned is { } due && due <= _context.Now
                ? ForDueStart(due, timetable, run, zone)
                : ForLaterStart(job, timetable, run, zone);
            if (next != planned)
            {
                if (next is { } start) _context.Timers.Set(job, TimerKind.StartTime, start);
                else _context.Timers.Cancel(job, timer => timer.Kind == TimerKind.StartTime);
                _context.Recorder.Comment(job, "Its calendar's dates were corrected, which changes its next start time from "
                    + $"{planned?.ToText(zone) ?? "none"} to {next?.ToText(zone) ?? "none"}.");
            }
            if (warning is not null && isFirstTime) _context.Recorder.Comment(job, warning);
            return warning;
        }
        catch (Exception error) when (error is not (DbException or OutOfMemoryException))
        {
            // One job's timetable must not keep the scheduler from starting.
            return $"Its start time could not be worked out again, and stays until the job is saved: {error.Message}";
        }
    }

    /// <summary>A start that came due while no scheduler ran is still made, unless a later date has taken its place.</summary>
    private static (Instant? Next, string? Warning) ForDueStart(
        Instant due, Timetable timetable, CalendarCorrection? run, DateTimeZone zone)
    {
        if (timetable.IncludesDayOf(due)) return (due, null);
        return run?.IsPostponed(due.InZone(zone).Date) == true && timetable.NextStartAfter(due) is { } next
            ? (next, $"The start that was due at {due.ToText(zone)} moves with its date, to {next.ToText(zone)}.")
            : (due, $"The start that was due at {due.ToText(zone)} is still made, though that day is no longer a date.");
    }

    private (Instant? Next, string? Warning) ForLaterStart(
        Job job, Timetable timetable, CalendarCorrection? run, DateTimeZone zone)
    {
        var today = _context.Now.InZone(zone).Date;
        var next = timetable.NextStartAfter(_context.Now);
        if (next?.InZone(zone).Date is { } day && run?.FormerDayOf(day) is { } former && HasStartedOn(former))
        {
            return (timetable.NextStartAfter(zone.AtStartOfDay(day.PlusDays(1)).ToInstant() - Duration.Epsilon),
                $"It has already started on {Text(former)} for the date that now falls on {Text(day)}, so it skips that day, "
                    + "unless the job or any calendar is saved before then.");
        }

        // Someone may have run it by hand on a date that was missing, so a start that has passed is left to the operator.
        var first = timetable.NextStartAfter(zone.AtStartOfDay(today).ToInstant() - Duration.Epsilon);
        return first <= _context.Now && run?.Gained.Contains(today) == true && !HasStartedOn(run.FormerDayOf(today) ?? today)
            ? (next, $"Today is a new date, and its start time {first.Value.ToText(zone)} has passed; STARTJOB makes that run.")
            : (next, null);

        bool HasStartedOn(LocalDate date) => job.State.LastStart?.InZone(zone).Date >= date
            || (date <= today && job.State is { StartPending: true } or { Status: JobStatus.Starting } or { Attempt.Wait: { } });
    }

    private sealed record Use(string Job, string? Warning);
}
