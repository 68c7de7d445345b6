using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Moves start times to the instance's new time zone, and reports each run that this skips or repeats.</summary>
internal sealed class InstanceZoneChange(RuleContext context)
{
    private const int MaxNames = 10;

    public void Apply(string oldName)
    {
        var (before, after) = (context.Timers.ZoneNamed(oldName), context.Timers.ZoneNamed(context.Settings.TimeZone));
        var affected = new List<string>();
        foreach (var job in context.Jobs.All())
        {
            var planned = job.NextStart;
            context.Timers.RescheduleKeepingDueStart(job);
            if (job.Definition.TimeZone is not null || planned is not { } old || old <= context.Now || job.NextStart == old)
                continue;

            // The start that was planned, at the same time of day in the new zone.
            var moved = old.InZone(before).LocalDateTime.InZoneLeniently(after).ToInstant();
            var effect = moved <= context.Now ? $"skips its start time {old.ToText(before)}, which has passed there"
                : job.NextStart < moved ? $"brings the start time {job.NextStart.Value.ToText(after)} round again"
                : null;
            if (effect is null) continue;
            context.Recorder.Comment(job, $"The change to the time zone {after.Id} {effect}.");
            affected.Add(job.Name);
        }

        var change = $"The instance's time zone has changed from {oldName} to {context.Settings.TimeZone}";
        context.Recorder.Comment(null, $"{change}.");
        if (affected.Count == 0) return;

        var more = affected.Count > MaxNames ? $" and {affected.Count - MaxNames} more" : "";
        context.Recorder.Alarm(
            null, Alarm.EventHandlerError,
            $"{change}, which skips or repeats a start time of {string.Join(", ", affected.Take(MaxNames))}{more}. "
                + "A comment in each job's history says which.");
    }
}
