using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Cli.AutoSys.Dependencies;

/// <summary>The period of <c>job_depends -t</c>. Both ends are inclusive.</summary>
internal sealed record ForecastPeriod(Instant From, Instant? To);

/// <summary>The report of <c>job_depends -d</c> and, with a period, of <c>-t</c>.</summary>
internal sealed class TreeReport(Processor processor, ForecastPeriod? period)
{
    public static readonly string Rule = new('_', 80);

    private const string Nothing = "-------";

    public void Write(TextWriter output, IEnumerable<(Job Job, int Depth)> listed, bool asJson)
    {
        var rows = Rows(listed);
        if (asJson)
        {
            JsonReport.WriteAll(output, rows);
            return;
        }

        output.WriteLine(Rule);
        output.WriteLine(period is null ? "Job Dependency Report" : "Job Forecast Report");
        if (period is not null)
        {
            var end = period.To is { } to ? ReportLayout.Time(to, processor.Zone) : Nothing;
            output.WriteLine($"From: {ReportLayout.Time(period.From, processor.Zone)} To: {end}");
        }
        new Table(output, asJson: false).Write(
            [.. rows.SelectMany(Lines)],
            '_',
            new("Job Name", 32, line => line.Name),
            new Column<Line>(period is null ? "Date Cond?" : "Next Start", 16, line => line.When),
            new("Atomic Start Conditions", 30, line => line.Atom));
        output.WriteLine(Rule);
    }

    private IEnumerable<Row> Rows(IEnumerable<(Job Job, int Depth)> listed)
    {
        var isShown = true;
        foreach (var (job, depth) in listed)
        {
            if (depth > 0 && !isShown) continue;
            var start = period is null ? job.NextStart : FirstStart(job, period);
            if (depth == 0) isShown = period is null || start is not null;
            if (!isShown) continue;
            var condition = job.Definition.Condition;
            yield return new(
                job.Name, depth, job.Definition.Dates is not null, start,
                condition is null ? null : ConditionText.Format(condition),
                [.. (condition?.Atoms ?? []).Select(ConditionText.Format)]);
        }
    }

    private Instant? FirstStart(Job job, ForecastPeriod within) =>
        processor.TimetableOf(job)?.NextStartAfter(within.From - Duration.Epsilon) is { } start && !(start > within.To)
            ? start
            : null;

    private IEnumerable<Line> Lines(Row row)
    {
        var when = period is null ? row.DateConditions ? "Yes" : Nothing
            : row.NextStart is { } start ? ReportLayout.Time(start, processor.Zone, "MM/dd/yyyy HH:mm")
            : Nothing;
        return row.Atoms.DefaultIfEmpty(Nothing).Select(
            (atom, index) => index == 0 ? new Line(new string(' ', row.Level) + row.Job, when, atom) : new("", "", atom));
    }

    private sealed record Row(string Job, int Level, bool DateConditions, Instant? NextStart, string? Condition, string[] Atoms);

    private sealed record Line(string Name, string When, string Atom);
}
