using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Cli.Input.Readers;

/// <summary>Reads captures of <c>autorep</c> and exports of its tables, telling them apart by what they hold.</summary>
internal static class HistoryFiles
{
    public static Option<bool> DayFirstOption() =>
        new("--day-first") { Description = "Dates such as 03/02/2026 have the day first.", Arity = ArgumentArity.Zero };

    public static Option<string[]> Option(string name, string description) =>
        new(name) { Description = description, HelpName = "FILE", AllowMultipleArgumentsPerToken = true };

    /// <summary>Tells <paramref name="errors"/> what was left out or assumed.</summary>
    public static Recording Read(IEnumerable<string> paths, DateTimeZone zone, bool dayFirst, TextWriter errors)
    {
        var recording = new Recording();
        foreach (var file in paths.Select(InputFile.Read))
        {
            var lines = file.Text.Split('\n');
            var (times, skipped) = (new RecordedTimes(zone, dayFirst), new SkippedLines());
            var csv = CsvTable.Find(file.Name, lines, skipped);
            if (csv is not null) new CsvHistory(csv, times, skipped).ReadInto(recording);
            else new AutorepCapture(file.Name, lines, times, skipped).ReadInto(recording);

            // Date order is in doubt only in a table, which a spreadsheet may have saved: AutoSys writes the month first.
            foreach (var note in skipped.Notes().Concat(times.Assumptions(ofOrder: csv is not null)))
                errors.WriteLine(Printable.Line($"{file.Name}: note: {note}"));
        }
        return recording;
    }

    public static CommandException Mistake(string file, int line, string cause) => new(Printable.Line($"{file}:{line}: {cause}"));
}
