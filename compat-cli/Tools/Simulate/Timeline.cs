using System.Text.Json;
using NodaTime;
using NodaTime.Text;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Cli.Tools.Simulate;

/// <summary>Prints a simulated history as it is made.</summary>
internal static class Timeline
{
    private const int MaxNameWidth = 40;
    private const int MaxPathShown = 40;

    private static readonly LocalDateTimePattern LocalTime =
        LocalDateTimePattern.CreateWithInvariantCulture("ddd uuuu-MM-dd HH:mm:ss");

    public static void WriteJsonLines(IEnumerable<LedgerEvent> history, TextWriter output)
    {
        foreach (var line in history.Where(line => line.IsStatusChange || line.Kind == EventKind.Alarm))
        {
            var job = line.Job is null ? "null" : $"\"{JsonEncodedText.Encode(line.Job)}\"";
            var (key, word) = line.IsStatusChange
                ? ("status", line.Status!.Value.AutoSysName())
                : ("alarm", line.Alarm!.Value.AutoSysName());
            var time = InstantPattern.ExtendedIso.Format(line.At);
            output.WriteLine($$"""{"time": "{{time}}", "job": {{job}}, "{{key}}": "{{word}}"}""");
        }
    }

    /// <summary><paramref name="profile"/> must be watching <paramref name="history"/>.</summary>
    public static void WriteText(IEnumerable<LedgerEvent> history, OfflineEstate estate, RunProfile profile, TextWriter output)
    {
        var (zone, jobs) = (estate.Processor.Zone, estate.Processor.Estate.Jobs);
        var labels = estate.Jobs.ToDictionary(job => job.Name, Label);
        var width = Math.Min(MaxNameWidth, labels.Values.Select(label => label.Length).DefaultIfEmpty().Max());
        var startedAt = new Dictionary<string, Instant>();
        var (starts, failures, alarms) = (0L, 0L, 0L);

        // In a simulation STARTING lasts no time, and ACTIVATED only repeats that the box has started.
        foreach (var line in history.Where(
            line => line is not { IsStatusChange: true, Status: JobStatus.Starting or JobStatus.Activated }))
        {
            var (name, took) = (line.Job ?? "", "");
            if (line is { IsStatusChange: true, Status: JobStatus.Running }) (startedAt[name], starts) = (line.At, starts + 1);
            else if (line.IsStatusChange && startedAt.Remove(name, out var start)) took = $"  after {(line.At - start).ToText()}";
            failures += line is { IsStatusChange: true, Status: JobStatus.Failure or JobStatus.Terminated } ? 1 : 0;
            alarms += line.Kind == EventKind.Alarm ? 1 : 0;
            var label = labels.GetValueOrDefault(name, name).PadRight(width);
            output.WriteLine(Printable.Line($"{Time(line.At, zone)}  {label}  {Describe(line, took)}".TrimEnd()));
        }

        WriteProfile(profile, zone, width, output);
        output.WriteLine($"{ProblemReport.Counted(starts, "start")}, {failures} failed or terminated, "
            + $"{ProblemReport.Counted(alarms, "alarm")}. Times are in {estate.Processor.Settings.TimeZone}.");
        var unfinished = estate.Jobs.Where(job => job.IsBusy || job.Status == JobStatus.Activated).ToList();
        if (unfinished.Count > 0)
        {
            var names = JobNames.Summarize(unfinished.Select(job => $"{job.Name} ({job.Status.AutoSysName()})"));
            output.WriteLine($"Unfinished at the end: {names}.");
        }

        string Label(Job job)
        {
            var depth = 0;
            for (var box = jobs.BoxOf(job); box is not null; box = jobs.BoxOf(box)) depth++;
            return new string(' ', depth) + job.Name;
        }
    }

    private static string Time(Instant time, DateTimeZone zone) => LocalTime.Format(time.InZone(zone).LocalDateTime);

    private static void WriteProfile(RunProfile profile, DateTimeZone zone, int width, TextWriter output)
    {
        if (profile.CriticalPath() is not [var first, ..] path) return;
        output.WriteLine($"\nCritical path, {(path[^1].End - first.Start).ToText()}:");
        foreach (var link in path.Take(MaxPathShown))
            output.WriteLine(Printable.Line(
                $"  {Time(link.Start, zone)}  {link.Job.Name.PadRight(width)}  {(link.End - link.Start).ToText()}"));
        if (path.Count > MaxPathShown)
            output.WriteLine(Printable.Line($"  and {path.Count - MaxPathShown} more, up to {path[^1].Job.Name}"));

        output.WriteLine("\nPeak load:");
        var machineWidth = profile.Peaks.Select(peak => peak.Machine.Length).DefaultIfEmpty().Max();
        foreach (var peak in profile.Peaks)
        {
            var units = peak.Load == 0 ? "" : $"; {peak.Load}{(peak.MaxLoad is { } maxLoad ? $" of {maxLoad}" : "")} load units";
            var jobs = $"{ProblemReport.Counted(peak.Jobs, "job")} at {Time(peak.JobsAt, zone)}";
            output.WriteLine(Printable.Line($"  {peak.Machine.PadRight(machineWidth)}  {jobs}{units}"));
        }
        output.WriteLine();
    }

    private static string Describe(LedgerEvent line, string took)
    {
        string?[] parts = line switch
        {
            { SentId: not null } =>
                [$"sendevent {line.Kind.AutoSysName()}", line.Status?.AutoSysName(), line.Alarm?.AutoSysName()],
            { Alarm: { } alarm } => [$"ALARM {alarm.AutoSysName()}"],
            { Status: JobStatus.Running } =>
                ["RUNNING", $"run {line.Run}/{line.Try}{(line.Machine is null ? "" : $" on {line.Machine}")}"],
            { Status: { } status, Machine: not null, ExitCode: not (null or 0) } =>
                [status.AutoSysName() + took, $"exit {line.ExitCode}"],
            { Status: { } status } => [status.AutoSysName() + took],
            _ => [],
        };
        return string.Join("  ", parts.Append(line.Text).OfType<string>());
    }
}
