using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Dependencies;

/// <summary>
/// With <see cref="IsPast"/>, the run is what the definitions give for a time that has passed, not what happened.
/// </summary>
internal sealed record ForecastRow(ExpectedRun Run, bool IsPast)
{
    public string Basis => IsPast ? "past" : Run.IsUnderWay ? "running" : "expected";
}

/// <summary>The report of <c>forecast</c>. Rows are written as they come, since a long period has millions.</summary>
internal sealed class ForecastReport(TextWriter output, ReportSettings settings, bool isNarrow, List<Job> jobs)
{
    private const string Nothing = "-----";

    private readonly int _nameWidth = isNarrow ? 28 : jobs.Select(job => job.Name.Length).Append(64).Max();
    private readonly int _timeWidth = isNarrow ? 16 : 19;

    public void WriteJson(IEnumerable<ForecastRow> rows) => JsonReport.WriteAll(output, rows.Select(row => new
    {
        Job = row.Run.Job.Name,
        Box = row.Run.Job.Saved.BoxName,
        row.Run.Start,
        row.Run.End,
        Status = row.Run.Status.AutoSysName(),
        row.Run.Machine,
        row.Basis,
    }));

    public void WriteHeader(Instant from, Instant to)
    {
        output.WriteLine($"Forecast from {settings.Time(from)} to {settings.Time(to)}\n");
        WriteLine("Job Name", "Start", "End", "ST", "Basis", "Machine");
        output.WriteLine(
            string.Join(' ', new[] { _nameWidth, _timeWidth, _timeWidth, 2, 8, 7 }.Select(width => new string('_', width))));
    }

    public void Write(IEnumerable<ForecastRow> rows)
    {
        foreach (var row in rows)
        {
            var (run, name) = (row.Run, Printable.Line(row.Run.Job.Name));
            WriteLine(
                isNarrow && name.Length > _nameWidth ? name[.._nameWidth] : name, Cell(run.Start), Cell(run.End),
                run.Status.AutoSysName()[..2], row.Basis, Printable.Line(run.Machine ?? Nothing));
        }
    }

    private string Cell(Instant? time) => time is { } known ? settings.Time(known, isNarrow ? "HH:mm" : "HH:mm:ss") : Nothing;

    private void WriteLine(string name, string start, string end, string status, string basis, string machine) =>
        output.WriteLine(
            $"{name.PadRight(_nameWidth)} {start.PadRight(_timeWidth)} {end.PadRight(_timeWidth)} {status} {basis,-8} {machine}");
}
