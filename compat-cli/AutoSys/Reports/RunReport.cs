using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>The summary and the detail report of <c>autorep -J</c>.</summary>
internal sealed class RunReport(Sql sql, TextWriter output)
{
    private const string ScheduledStart = "Event was Scheduled based on Job Definition.";

    private readonly Dictionary<string, DateTimeZone> _jobZones = [];

    public bool WithDetail { get; init; }

    /// <summary>Shows a job's times in its own zone, if it names one.</summary>
    public bool InJobZones { get; init; }

    /// <summary>Reads a page at a time. Jobs that lack the run are left out.</summary>
    public IEnumerable<ReportedJob> Read(IEnumerable<ListedJob> jobs, long run = 0)
    {
        foreach (var page in jobs.Chunk(JobQueries.PageSize))
        {
            var summaries = JobQueries.Summaries(sql, page, run);
            var history = WithDetail ? History.OfRuns(sql, summaries) : null;
            foreach (var job in summaries)
                yield return new(job, history is null ? null : [.. history[job.Place.Id], .. Scheduled(job)]);
        }
    }

    public void WriteText(IEnumerable<ReportedJob> jobs, ReportLayout layout)
    {
        var settings = ReportSettings.Read(sql);
        var showsMode = Caller.ReleaseOf(sql).Has(ReleaseDifference.NoExecBesideStatus);
        layout = layout with { Dates = settings.Dates };
        output.WriteLine(layout.Header());
        var afterDetail = false;
        foreach (var (job, lines) in jobs)
        {
            if (afterDetail) output.WriteLine();
            var zoneName = InJobZones ? job.TimeZone : null;
            var zone = zoneName is null ? settings.Zone : ZoneNamed(zoneName);
            output.WriteLine(layout.Row(job, zone, showsMode));
            if (zoneName is not null) output.WriteLine($"{new string(' ', job.Place.Depth)} ({Printable.Line(zoneName)})");

            var waitingOverride = job.IsLatest ? job.NextOverride : null;
            afterDetail = lines is not null && (lines.Count > 0 || waitingOverride is not null);
            if (!afterDetail) continue;
            output.WriteLine(layout.DetailHeader());
            foreach (var line in lines!) WriteDetail(line, layout, zone, settings);
            if (waitingOverride is not null) output.WriteLine($"    <Override #{waitingOverride} waits for the next run.>");
        }
    }

    public void WriteJson(IEnumerable<ReportedJob> jobs) => JsonReport.WriteAll(output, jobs.Select(job => new
    {
        Job = job.Summary.Name,
        Level = job.Summary.Place.Depth,
        Status = job.Summary.Run.Status.AutoSysName(),
        LastStart = job.Summary.Run.Start,
        LastEnd = job.Summary.Run.End,
        job.Summary.Run.Run,
        job.Summary.Run.Try,
        job.Summary.Run.ExitCode,
        job.Summary.Run.Machine,
        job.Summary.Priority,
        job.Summary.TimeZone,
        job.Summary.NextStart,
        job.Summary.NextOverride,
        Events = job.Lines?.Select(detail => new
        {
            Event = detail.Line.Kind.AutoSysName(),
            Sent = detail.Line.SentId is not null,
            Status = detail.Line.Status?.AutoSysName(),
            Alarm = detail.Line.Alarm?.AutoSysName(),
            Time = detail.Line.At,
            detail.Line.Try,
            State = Abbreviation(detail.State),
            Processed = detail.ProcessedAt,
            detail.Line.Machine,
            detail.Line.ExitCode,
            detail.Line.Text,
        }),
    }));

    private static IEnumerable<DetailLine> Scheduled(JobSummary job) => job is { IsLatest: true, NextStart: { } next }
        ? [new(new(EventKind.StartJob, next) { Text = ScheduledStart }, SentState.Waiting, null)]
        : [];

    private static string Abbreviation(SentState state) => state switch
    {
        SentState.Waiting => "UP",
        SentState.Failed => "ER",
        SentState.Cancelled => "US",
        _ => "PD",
    };

    private DateTimeZone ZoneNamed(string name) =>
        _jobZones.TryGetValue(name, out var zone) ? zone : _jobZones[name] = Zones.Named(sql, name);

    private void WriteDetail(DetailLine detail, ReportLayout layout, DateTimeZone zone, ReportSettings settings)
    {
        var line = detail.Line;
        if (line.Kind == EventKind.Alarm) output.WriteLine("  [*** ALARM ***]");
        var what = line.Kind == EventKind.Alarm ? $"  {line.Alarm?.AutoSysName()}"
            : line.IsStatusChange ? $"{line.Status?.AutoSysName()}"
            : $"[{line.Kind.AutoSysName()}]";
        output.WriteLine(layout.DetailRow(
            what,
            (settings with { Zone = zone }).Time(line.At),
            line.Try,
            Abbreviation(detail.State),
            detail.ProcessedAt is { } processed ? settings.Time(processed) : null,
            Printable.Line(line.Machine ?? "")));
        if (line is { SentId: not null, Status: { } asked }) output.WriteLine($"    <To {asked.AutoSysName()}>");
        if (line.Text is { Length: > 0 } text) output.WriteLine($"    <{Printable.Line(text)}>");
    }
}

/// <summary>A job's row and its detail lines. <see cref="Lines"/> is null in a summary report.</summary>
internal sealed record ReportedJob(JobSummary Summary, IReadOnlyList<DetailLine>? Lines);
