using System.Text.Json;
using NodaTime.Text;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Cli.Offline;

/// <summary>Prints a simulated history as it is made.</summary>
internal static class Timeline
{
    private const int WidestName = 40;
    private const int MostNamesInSummary = 10;

    private static readonly LocalDateTimePattern LocalTime =
        LocalDateTimePattern.CreateWithInvariantCulture("ddd uuuu-MM-dd HH:mm:ss");

    public static void WriteJsonLines(IEnumerable<LedgerEvent> history, TextWriter output)
    {
        foreach (var line in history.Where(line => line.IsStatusChange || line.Kind == EventKind.Alarm))
        {
            var job = line.Job is null ? "null" : $"\"{JsonEncodedText.Encode(line.Job)}\"";
            var (key, word) = line.IsStatusChange ? ("status", line.Status!.Value.Word()) : ("alarm", line.Alarm!.Value.Word());
            var time = InstantPattern.ExtendedIso.Format(line.At);
            output.WriteLine($$"""{"time": "{{time}}", "job": {{job}}, "{{key}}": "{{word}}"}""");
        }
    }

    public static void WriteText(IEnumerable<LedgerEvent> history, OfflineEstate estate, TextWriter output)
    {
        var zone = estate.Processor.Zone;
        var width = Math.Min(WidestName, estate.Jobs.Select(job => job.Name.Length).DefaultIfEmpty().Max());
        var (starts, failures, alarms) = (0L, 0L, 0L);

        // Here STARTING lasts no time, so it would only repeat the RUNNING below it.
        foreach (var line in history.Where(line => line is not { IsStatusChange: true, Status: JobStatus.Starting }))
        {
            starts += line is { IsStatusChange: true, Status: JobStatus.Running } ? 1 : 0;
            failures += line is { IsStatusChange: true, Status: JobStatus.Failure or JobStatus.Terminated } ? 1 : 0;
            alarms += line.Kind == EventKind.Alarm ? 1 : 0;
            var time = LocalTime.Format(line.At.InZone(zone).LocalDateTime);
            output.WriteLine($"{time}  {(line.Job ?? "").PadRight(width)}  {Describe(line)}".TrimEnd());
        }

        output.WriteLine($"{ProblemReport.Counted(starts, "start")}, {failures} failed or terminated, "
            + $"{ProblemReport.Counted(alarms, "alarm")}. Times are in {estate.Processor.Settings.TimeZone}.");
        var unfinished = estate.Jobs.Where(job => job.IsBusy || job.Status == JobStatus.Activated).ToList();
        if (unfinished.Count == 0) return;
        var names = unfinished.Take(MostNamesInSummary).Select(job => $"{job.Name} ({job.Status.Word()})");
        var more = unfinished.Count > MostNamesInSummary ? $" and {unfinished.Count - MostNamesInSummary} more" : "";
        output.WriteLine($"Unfinished at the end: {string.Join(", ", names)}{more}.");
    }

    private static string Describe(LedgerEvent line)
    {
        string?[] parts = line switch
        {
            { SentId: not null } => [$"sendevent {line.Kind.Word()}", line.Status?.Word(), line.Alarm?.Word()],
            { Alarm: { } alarm } => [$"ALARM {alarm.Word()}"],
            { Status: JobStatus.Running } =>
                ["RUNNING", $"run {line.Run}/{line.Try}{(line.Machine is null ? "" : $" on {line.Machine}")}"],
            { Status: { } status, Machine: not null, ExitCode: not (null or 0) } => [status.Word(), $"exit {line.ExitCode}"],
            { Status: { } status } => [status.Word()],
            _ => [],
        };
        return string.Join("  ", parts.Append(line.Text).OfType<string>());
    }
}
