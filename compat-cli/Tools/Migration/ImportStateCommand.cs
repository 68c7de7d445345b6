using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Input.Readers;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Verification;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Tools.Migration;

internal sealed class ImportStateCommand : CliCommand
{
    public ImportStateCommand(Caller caller)
        : base(
            "import-state",
            "Give jobs and globals the state that autorep shows in AutoSys, all or nothing. This ends the jobs' holds.",
            "tjobs import-state statuses.txt globals.txt -I PAYROLL --dry-run",
            "tjobs import-state statuses.txt globals.txt -J payroll -J 'bank_%' --timezone America/New_York")
    {
        var files = new Argument<string[]>("FILE")
        {
            Description = "Output of autorep -J ALL and autorep -G ALL; - is standard input.",
            Arity = ArgumentArity.OneOrMore,
        };
        Add(files);
        var names = Selector("-J", "PATTERN", "Only the jobs of this name, and their members; % or * is any text.", "-j");
        var applications = Selector("-I", "APPLICATION", "Only the jobs of this application, and their members.");
        var groups = Selector("-B", "GROUP", "Only the jobs of this group, and their members.");
        var dryRun = this.Switch("--dry-run", "Show what would be imported, and change nothing.");
        var skips = this.Switch("--skip-unfinished", "Import the rest even if some jobs are in the middle of a run.");
        var keepsNewer = this.Switch("--keep-newer-globals", "Leave a global that was set here later than in the report.");
        var zoneName = this.Text("--timezone", "ZONE", "The zone of the reports' times; the instance's by default.");
        var dayFirst = this.With(HistoryFiles.DayFirstOption());
        var instance = this.Instance();
        var format = this.With(new FormatOption());
        SetAction(parsed => caller.Use(parsed.GetValue(instance), session =>
        {
            var zone = parsed.GetValue(zoneName) is { } name ? OfflineEstate.ZoneNamed(name) : session.Query(Zones.OfInstance);
            var recording = HistoryFiles.Read(parsed.GetRequiredValue(files), zone, parsed.GetValue(dayFirst), caller.Errors);
            if (recording.HasTables) throw new CommandException("statuses come from reports of autorep, not from tables");
            var filter =
                new JobFilter(parsed.GetValue(names) ?? [], parsed.GetValue(applications) ?? [], parsed.GetValue(groups) ?? []);

            var (report, refusal) = parsed.Has(dryRun)
                ? Ledger.Inspect(session.Database, (processor, _) => Import(processor))
                : session.ImportStateAsync(Import).GetAwaiter().GetResult();

            var isDone = refusal is null && !parsed.Has(dryRun);
            if (format.IsJson(parsed)) report.WriteJson(caller.Output, isDone);
            else report.WriteText(caller.Output, isDone, isPossible: refusal is null);
            return refusal is null ? 0 : throw new CommandException($"nothing was imported: {Printable.Line(refusal)}");

            (ImportReport, string?) Import(Processor processor)
            {
                var selection = filter.IsEmpty ? null : new ImportSelection(processor, filter);
                var planned = new StateImport(processor, recording, selection, parsed.Has(keepsNewer));
                var report = new ImportReport(planned, selection, zone, parsed.Has(keepsNewer));
                if (Refusal(planned, selection, processor, parsed.Has(skips)) is { } why) return (report, why);
                foreach (var warning in report.Warnings) caller.Errors.WriteLine(Printable.Line($"warning: {warning}"));
                planned.Apply();
                return (report, null);
            }
        }));
    }

    private static string? Refusal(StateImport import, ImportSelection? selection, Processor processor, bool skipsUnfinished)
    {
        if (selection?.UnmatchedPattern() is { } pattern) return $"{pattern} selects no job that is defined here";
        if (import.Objections is [var first, .. var more]) return more.Count == 0 ? first : $"{first} (and {more.Count} more)";
        if (import.Unfinished.Count > 0 && !skipsUnfinished)
        {
            return $"a run is under way in {JobNames.Summarize(import.Unfinished.Select(row => row.Job))}; "
                + "capture again when it has ended, or give --skip-unfinished";
        }
        if (import.NotCaptured.Count == selection?.Jobs.Count) return "the files hold no status of the selected jobs";
        if (import.Jobs.Count == 0 && import.Undefined.Count > 0) return "none of the jobs is defined here; load their JIL first";
        if (import.Jobs.Count + import.Globals.Count + import.NewerGlobals.Count == 0)
            return "the files hold no status and no global";
        return import.Jobs.Find(row => row.LastEnd > processor.Now + Duration.FromMinutes(5)) is { } ahead
            ? $"the last end of {ahead.Job} lies in the future; is --timezone right?"
            : null;
    }

    private Option<string[]> Selector(string flag, string value, string description, params string[] aliases) =>
        this.With(new Option<string[]>(flag, aliases) { HelpName = value, Description = $"{description} May be repeated." });
}
