using System.Text.Json.Serialization;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Dependencies;

/// <summary>The period of <c>job_depends -t</c>. Both ends are inclusive.</summary>
internal sealed record ForecastPeriod(Instant From, Instant? To)
{
    public bool ListsEveryStart { get; init; }

    public bool IsSorted { get; init; }
}

/// <summary>The report of <c>job_depends -d</c> and, with a period, of <c>-t</c>.</summary>
internal sealed class TreeReport(Processor processor, ReportSettings settings, ForecastPeriod? period, int nameWidth)
{
    public static readonly string Rule = new('_', 80);

    private const string Nothing = "-------";
    private const int MaxStarts = 1_000_000;

    private int _starts;

    public void Write(TextWriter output, IEnumerable<(Job Job, int Depth)> listed, bool asJson)
    {
        var rows = Rows(listed).ToList();
        if (period is { IsSorted: true }) rows = Sorted(rows);
        if (asJson)
        {
            JsonReport.WriteAll(output, rows);
            return;
        }

        output.WriteLine(Rule);
        output.WriteLine(period is null ? "Job Dependency Report" : "Job Forecast Report");
        if (period is not null)
        {
            var end = period.To is { } to ? settings.Time(to) : Nothing;
            output.WriteLine($"From: {settings.Time(period.From)} To: {end}");
        }
        new Table(output, asJson: false).Write(
            [.. rows.SelectMany(Lines)],
            '_',
            new("Job Name", Math.Max(32, nameWidth), line => line.Name),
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
            var start = period is null ? job.NextStart : Starts(job, period).Cast<Instant?>().FirstOrDefault();
            if (depth == 0) isShown = period is null || start is not null;
            if (!isShown) continue;
            var condition = job.Definition.Condition;
            yield return new(
                job.Name, depth, job.Definition.Dates is not null, start,
                condition is null ? null : ConditionText.Format(condition),
                [.. (condition?.Atoms ?? []).Select(ConditionText.Format)])
            {
                Starts = period is { ListsEveryStart: true } ? [.. Starts(job, period)] : null,
            };
        }
    }

    private IEnumerable<Instant> Starts(Job job, ForecastPeriod within)
    {
        var timetable = processor.TimetableOf(job);
        for (var last = within.From - Duration.Epsilon; timetable?.NextStartAfter(last) is { } next && !(next > within.To);)
        {
            if (within.ListsEveryStart && ++_starts > MaxStarts)
                throw new CommandException($"there are more than {MaxStarts} start times; choose fewer jobs or a shorter period");
            yield return last = next;
        }
    }

    /// <summary>Members stay below their box. Among them, those without a start time come first, as they start with it.</summary>
    private static List<Row> Sorted(List<Row> rows)
    {
        List<List<Row>> trees = [];
        foreach (var row in rows)
        {
            if (row.Level == rows[0].Level) trees.Add([]);
            trees[^1].Add(row);
        }
        return [.. trees.OrderBy(tree => tree[0].NextStart).SelectMany(tree => Sorted(tree[1..]).Prepend(tree[0]))];
    }

    /// <summary>Each further start time repeats the job's name, so that a search for the name finds them all.</summary>
    private IEnumerable<Line> Lines(Row row)
    {
        var name = new string(' ', row.Level) + row.Job;
        var when = period is null ? row.DateConditions ? "Yes" : Nothing
            : row.NextStart is { } start ? settings.Time(start, "HH:mm")
            : Nothing;
        return row.Atoms.DefaultIfEmpty(Nothing)
            .Select((atom, index) => index == 0 ? new Line(name, when, atom) : new("", "", atom))
            .Concat((row.Starts ?? []).Skip(1).Select(later => new Line(name, settings.Time(later, "HH:mm"), "")));
    }

    private sealed record Row(string Job, int Level, bool DateConditions, Instant? NextStart, string? Condition, string[] Atoms)
    {
        [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
        public List<Instant>? Starts { get; init; }
    }

    private sealed record Line(string Name, string When, string Atom);
}
