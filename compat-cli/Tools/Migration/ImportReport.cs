using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Engine.Verification;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Cli.Tools.Migration;

/// <summary>What <c>import-state</c> does or would do. Create it before the import is applied.</summary>
internal sealed class ImportReport(StateImport import, ImportSelection? selection, DateTimeZone zone, bool keepsNewer)
{
    public IReadOnlyList<string> Warnings { get; } =
    [
        .. selection?.Warnings() ?? [],
        .. import.NewerGlobals.Select(global =>
            $"the global {global.Recorded.Name} is newer here: {MessageText.Quote(global.Here.Value)} was set at "
            + $"{global.Here.SetAt.ToText(zone)}, and the report's {MessageText.Quote(global.Recorded.Value)} at "
            + $"{global.Recorded.SetAt.ToText(zone)}. "
            + (keepsNewer ? "It is kept." : "The import replaces it, unless you give --keep-newer-globals.")),
    ];

    public void WriteJson(TextWriter output, bool isDone) => JsonReport.WriteOne(output, new
    {
        Imported = isDone,
        Jobs = import.Jobs.Select(
            row => new { row.Job, Status = row.Status.AutoSysName(), row.LastStart, row.LastEnd, row.Run, row.ExitCode }),
        import.Globals,
        Unfinished = import.Unfinished.Select(row => new { row.Job, Status = row.Status.AutoSysName() }),
        import.Undefined,
        import.Objections,
        HoldsEnded = import.EndedHolds.Select(hold =>
            new { Job = hold.Job.Name, Was = hold.Was.AutoSysName(), hold.NextStart, Condition = ConditionOf(hold) }),
        NewerGlobals = import.NewerGlobals.Select(
            global => new { global.Recorded.Name, global.Here.Value, global.Here.SetAt, Kept = keepsNewer }),
        import.OtherJobsGlobals,
        import.NotCaptured,
        Warnings,
    });

    public void WriteText(TextWriter output, bool isDone, bool isPossible)
    {
        var width = import.Jobs.Select(row => row.Job.Length).DefaultIfEmpty().Max();
        foreach (var row in import.Jobs.Where(_ => isPossible))
            Line($"{row.Job.PadRight(width)}  {row.Status.AutoSysName(),-10}  {row.LastEnd?.ToText(zone)}".TrimEnd());
        foreach (var global in import.Globals.Where(_ => isPossible)) Line($"{global.Name} = {global.Value}");
        foreach (var row in import.Unfinished)
            Line($"Left as it is: {row.Job}, which is {row.Status.AutoSysName()} in the report.");
        if (import.Undefined.Count > 0) Line($"Not defined here: {JobNames.Summarize(import.Undefined)}.");
        if (!isPossible) return;

        if (import.NotCaptured.Count > 0)
            Line($"Left as they are, since no report has them: {JobNames.Summarize(import.NotCaptured)}.");
        if (import.OtherJobsGlobals.Count > 0)
            Line($"Globals left out, since only other jobs name them: {JobNames.Summarize(import.OtherJobsGlobals)}.");
        if (import.EndedHolds.Count > 0)
        {
            var holds = ProblemReport.Counted(import.EndedHolds.Count, "hold");
            Line($"{(isDone ? "Ended" : "Would end")} {holds}. AutoSys must no longer start these jobs:");
        }
        foreach (var hold in import.EndedHolds)
            Line($"  {hold.Job.Name.PadRight(width)}  {hold.Was.AutoSysName()}, {NextStartOf(hold)}");
        Line($"{(isDone ? "Imported" : "Would import")} {ProblemReport.Counted(import.Jobs.Count, "job")} and "
            + $"{ProblemReport.Counted(import.Globals.Count, "global")}. Nothing was started.");

        void Line(string text) => output.WriteLine(Printable.Line(text));
    }

    private static string? ConditionOf(EndedHold hold) => hold.Job.Condition is { } holds ? ConditionText.Format(holds) : null;

    private string NextStartOf(EndedHold hold)
    {
        var inBox = hold.Job.BoxName is { } box ? $" in a run of {box}" : "";
        return (hold.NextStart, ConditionOf(hold)) switch
        {
            ({ } at, var condition) =>
                $"next start {at.ToText(zone)} {zone.Id}{inBox}{(condition is null ? "" : $" if {condition}")}",
            _ when hold.Job.Dates is { SetsStartTimes: true } => "no next start: its calendars give none",
            (_, { } condition) => $"next start{inBox} when {condition}",
            _ => inBox == "" ? "no next start: only an event starts it" : $"next start{inBox}",
        };
    }
}
