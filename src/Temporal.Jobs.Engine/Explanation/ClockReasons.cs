using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Engine.Explanation;

/// <summary>The reasons why a job's days, start times or run window prevent a start now.</summary>
internal sealed class ClockReasons(Processor processor)
{
    public IEnumerable<Reason> Of(Job job)
    {
        if (job.Definition.Dates is not { } dates || processor.TimetableOf(job) is not { } timetable) yield break;
        var start = Remedy.Send(job, EventKind.StartJob);
        var missing = Timetable.MissingCalendars(dates, processor.Estate).ToList();
        var box = processor.Estate.Jobs.BoxOf(job);

        if (missing.Count > 0)
        {
            var text = $"The calendar {string.Join(", ", missing)} is not defined, so it has no day to run on until "
                + "autocal_asc -I loads it.";
            yield return Because(ReasonKind.MissingCalendar, text);
        }
        else if ((box is not null || !dates.SetsStartTimes) && !timetable.IncludesDayOf(box?.State.LastStart ?? processor.Now))
        {
            yield return Because(ReasonKind.DayOff, "Its days and calendars leave out this day.");
        }
        else if (dates.SetsStartTimes && !job.State.StartPending)
        {
            yield return Because(ReasonKind.StartTime, job.NextStart is { } next
                ? $"Its next start time is {next.ToText(processor.Zone)}."
                : "Its days and calendars give it no further start time.");
        }
        else if (dates.RunWindow is { } window && timetable.CheckWindow(processor.Now) is { IsOpen: false } check)
        {
            var opening = check.OpensAt is { } time ? $"it opens at {time.ToText(processor.Zone)}" : "this turn has passed";
            yield return Because(
                ReasonKind.WindowClosed, $"Its run_window {window.Opens:HH:mm}-{window.Closes:HH:mm} is closed: {opening}.");
        }

        Reason Because(ReasonKind kind, string text) => new(kind, job.Name, text) { Remedy = start };
    }
}
