using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.Migration.Readers;
using Temporal.Jobs.Cli.Offline;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Verification;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Migration;

internal sealed class ImportStateCommand : CliCommand
{
    public ImportStateCommand(Caller caller)
        : base(
            "import-state",
            "Give jobs and globals the state that autorep shows in AutoSys, all or nothing, and without starting anything.",
            "tjobs import-state statuses.txt globals.txt --dry-run",
            "tjobs import-state statuses.txt globals.txt --timezone America/New_York")
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "Output of autorep -J ALL and autorep -G ALL; - is standard input.",
            Arity = ArgumentArity.OneOrMore,
        };
        Add(files);
        var dryRun = this.Switch("--dry-run", "Show what would be imported, and change nothing.");
        var skips = this.Switch("--skip-unfinished", "Import the rest even if some jobs are in the middle of a run.");
        var zoneName = this.Text("--timezone", "ZONE", "The zone of the reports' times; the instance's by default.");
        var dayFirst = this.With(HistoryFiles.DayFirstOption());
        var instance = this.Instance();
        var format = this.With(new FormatOption());
        SetAction(parsed => caller.Use(parsed.GetValue(instance), session =>
        {
            var zone = parsed.GetValue(zoneName) is { } name ? OfflineEstate.ZoneNamed(name) : session.Ask(Zones.OfInstance);
            var recording = HistoryFiles.Read(parsed.GetRequiredValue(files), zone, parsed.GetValue(dayFirst), caller.Errors);
            if (recording.HasTables) throw new CommandException("statuses come from reports of autorep, not from tables");

            var (import, refusal) = parsed.Has(dryRun)
                ? Ledger.Inspect(session.Database, (processor, _) => Import(processor))
                : session.ImportStateAsync(Import).GetAwaiter().GetResult();

            var isDone = refusal is null && !parsed.Has(dryRun);
            if (format.IsJson(parsed)) WriteJson(import, isDone, caller.Output);
            else WriteText(import, isDone, refusal is null, zone, caller.Output);
            return refusal is null ? 0 : throw new CommandException($"nothing was imported: {Printable.Line(refusal)}");

            (StateImport, string?) Import(Processor processor)
            {
                var planned = new StateImport(processor, recording);
                var why = Refusal(planned, processor, parsed.Has(skips));
                if (why is null) planned.Apply();
                return (planned, why);
            }
        }));
    }

    private static string? Refusal(StateImport import, Processor processor, bool skipsUnfinished)
    {
        if (import.Objections is [var first, .. var more]) return more.Count == 0 ? first : $"{first} (and {more.Count} more)";
        if (import.Unfinished.Count > 0 && !skipsUnfinished)
        {
            return $"a run is under way in {JobNames.Some(import.Unfinished.Select(row => row.Job))}; "
                + "capture again when it has ended, or give --skip-unfinished";
        }
        if (import.Jobs.Count == 0 && import.Undefined.Count > 0) return "none of the jobs is defined here; load their JIL first";
        if (import.Jobs.Count + import.Globals.Count == 0) return "the files hold no status and no global";
        return import.Jobs.Find(row => row.LastEnd > processor.Now + Duration.FromMinutes(5)) is { } ahead
            ? $"the last end of {ahead.Job} lies in the future; is --timezone right?"
            : null;
    }

    private static void WriteJson(StateImport import, bool isDone, TextWriter output) => JsonReport.WriteOne(output, new
    {
        Imported = isDone,
        Jobs = import.Jobs.Select(
            row => new { row.Job, Status = row.Status.Word(), row.LastStart, row.LastEnd, row.Run, row.ExitCode }),
        import.Globals,
        Unfinished = import.Unfinished.Select(row => new { row.Job, Status = row.Status.Word() }),
        import.Undefined,
        import.Objections,
    });

    private static void WriteText(StateImport import, bool isDone, bool isPossible, DateTimeZone zone, TextWriter output)
    {
        var width = import.Jobs.Select(row => row.Job.Length).DefaultIfEmpty().Max();
        foreach (var row in import.Jobs.Where(_ => isPossible))
            Line($"{row.Job.PadRight(width)}  {row.Status.Word(),-10}  {row.LastEnd?.Words(zone)}".TrimEnd());
        foreach (var global in import.Globals.Where(_ => isPossible)) Line($"{global.Name} = {global.Value}");
        foreach (var row in import.Unfinished) Line($"Left as it is: {row.Job}, which is {row.Status.Word()} in the report.");
        if (import.Undefined.Count > 0) Line($"Not defined here: {JobNames.Some(import.Undefined)}.");
        if (!isPossible) return;
        Line($"{(isDone ? "Imported" : "Would import")} {ProblemReport.Counted(import.Jobs.Count, "job")} and "
            + $"{ProblemReport.Counted(import.Globals.Count, "global")}. Nothing was started.");

        void Line(string text) => output.WriteLine(Printable.Line(text));
    }
}
