using System.Globalization;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Time;
using static Temporal.Jobs.Cli.CommandLine.HtmlPage;

namespace Temporal.Jobs.Cli.Tools.Simulate;

/// <summary>A simulation as one page: a row for each job that ran, inside its box, and a bar for each try.</summary>
internal sealed class GanttChart(RunProfile profile, OfflineEstate estate, TextWriter page)
{
    private const int MaxTicks = 12;

    /// <summary>Bars closer than this share of the width would be drawn on top of one another.</summary>
    private const double FinestPercent = 0.05;

    private const string Style = """
        body { max-width: 100rem; }
        table { max-width: 60rem; }
        .chart { --names: minmax(10rem, 21rem); margin-top: .8rem; font-size: 13px; }
        .row, .axis { display: grid; grid-template-columns: var(--names) 1fr; }
        .row:hover { background: var(--panel); }
        .row.top { border-top: 1px solid var(--line); }
        .name { padding-right: .6rem; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
        .box .name { font-weight: 600; }
        .track { position: relative; min-height: 20px; margin-right: 2rem; }
        .row .track { background: var(--grid); }
        .axis { position: sticky; top: 0; z-index: 3; background: var(--paper); color: var(--muted); }
        .axis .track { height: 2.7em; line-height: 1.25; }
        .axis span { position: absolute; bottom: 2px; transform: translateX(-50%); text-align: center; white-space: nowrap; }
        .track i { position: absolute; top: 4px; height: 12px; min-width: 3px; border-radius: 2px; }
        .box .track i { top: 7px; height: 6px; }
        i { background: var(--accent); }
        .box i, i.box { background: var(--muted); }
        i.critical { background: #e89a1c; z-index: 1; }
        .chart i.failed, i.failed { background: var(--bad); z-index: 2; }
        i.open { opacity: .45; }
        .legend i { display: inline-block; width: 1.4em; height: .75em; margin: 0 .35em 0 1.2em; border-radius: 2px; }
        .legend i:first-child { margin-left: 0; }
        """;

    private static readonly int[] StepsInMinutes = [1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080, 40320];

    private readonly DateTimeZone _zone = estate.Processor.Zone;
    private readonly ILookup<Job, SimulatedTry> _tries = profile.Tries.ToLookup(each => each.Job);
    private readonly List<SimulatedTry> _path = profile.CriticalPath();

    public void Write(Instant from, Instant to) => HtmlPage.Write(page, "Simulated runs", Style, () =>
    {
        page.WriteLine($"<p class=\"muted\">From {from.ToText(_zone)} to {to.ToText(_zone)} ({Escape(_zone.Id)}): "
            + $"{ProblemReport.Counted(profile.Tries.Count, "start")} of {ProblemReport.Counted(_tries.Count, "job")}.</p>");
        if (profile.Tries.Count > 0)
        {
            WriteChart();
            WriteTables();
        }
        var idle = estate.Jobs.Where(job => !_tries.Contains(job)).ToList();
        if (idle.Count == 0) return;
        var names = string.Join(", ", idle.Select(job => $"<code>{Escape(job.Name)}</code>"));
        page.WriteLine($"<h2>Did not run</h2><details><summary>{ProblemReport.Counted(idle.Count, "job")}; "
            + $"<code>tjobs why</code> tells the reason</summary><p>{names}</p></details>");
    });

    private static string Percent(double value) => $"{value.ToString("0.###", CultureInfo.InvariantCulture)}%";

    private void WriteChart()
    {
        var (first, last) = (profile.Tries[0].Start, profile.Tries.Max(each => each.End));
        var minutes = Math.Max(1, (last - first).TotalMinutes);
        var step = Period.FromMinutes(StepsInMinutes.Cast<int?>().FirstOrDefault(each => minutes / each <= MaxTicks)
            ?? StepsInMinutes[^1] * (int)Math.Ceiling(minutes / MaxTicks / StepsInMinutes[^1]));

        // Ticks are counted on the wall clock, so that they stay round when the clocks change.
        var ticks = new List<ZonedDateTime>();
        for (var local = first.InZone(_zone).Date.AtMidnight(); ticks.Count < 2 || ticks[^1].ToInstant() < last; local += step)
        {
            var tick = local.InZoneLeniently(_zone);
            if (tick.ToInstant() <= first) ticks.Clear();
            if (ticks.Count == 0 || tick.ToInstant() > ticks[^1].ToInstant()) ticks.Add(tick);
        }
        var (left, width) = (ticks[0].ToInstant(), ticks[^1].ToInstant() - ticks[0].ToInstant());
        var grid = ticks.Select(
            tick => $"linear-gradient(var(--line),var(--line)) {Percent(At(tick.ToInstant()))} 0/1px 100% no-repeat");

        page.WriteLine("<p class=\"legend\"><i></i>job<i class=\"box\"></i>box<i class=\"critical\"></i>critical path"
            + "<i class=\"failed\"></i>failed or terminated<i class=\"open\"></i>still running</p>");
        page.Write($"<div class=\"chart\" style=\"--grid:{string.Join(',', grid)}\">");
        page.Write("<div class=\"axis\"><div></div><div class=\"track\">");
        foreach (var (at, tick) in ticks.Index())
        {
            var day = at == 0 || ticks[at - 1].Date != tick.Date ? $"{tick:ddd d MMM}<br>" : "";
            page.Write($"<span style=\"left:{Percent(At(tick.ToInstant()))}\">{day}{tick:HH:mm}</span>");
        }
        page.WriteLine("</div></div>");

        // Jobs of one chain stay together, so that chains which run side by side do not interleave.
        var members = _tries.GroupBy(tries => tries.First().ChainHead, tries => tries.Key).SelectMany(flow => flow)
            .ToLookup(job => estate.Processor.Estate.Jobs.BoxOf(job) is { } box && _tries.Contains(box) ? box : null);
        var critical = _path.ToHashSet();
        WriteRows(null, 0);
        page.WriteLine("</div>");

        double At(Instant time) => (time - left) / width * 100;

        void WriteRows(Job? box, int depth)
        {
            foreach (var job in members[box])
            {
                var about = Escape(job.Definition.Description is { } text ? $"{job.Name}: {text}" : job.Name);
                page.Write($"<div class=\"row{(job.IsBox ? " box" : "")}{(depth == 0 ? " top" : "")}\"><div class=\"name\" "
                    + $"style=\"padding-left:{depth}em\" title=\"{about}\">{Escape(job.Name)}</div><div class=\"track\">");
                WriteBars(job, critical, At);
                page.WriteLine("</div></div>");
                WriteRows(job, depth + 1);
            }
        }
    }

    private void WriteBars(Job job, HashSet<SimulatedTry> critical, Func<Instant, double> at)
    {
        var drawn = (Look: "", Until: double.MinValue);
        foreach (var each in _tries[job])
        {
            var look =
                each.Status is JobStatus.Failure or JobStatus.Terminated ? "failed" : critical.Contains(each) ? "critical" : "";
            if (each.Status == JobStatus.Running) look += " open";
            if (look == drawn.Look && at(each.End) - drawn.Until < FinestPercent) continue;
            drawn = (look, at(each.End));
            var about = $"{job.Name}: {each.Start.ToText(_zone)}, {(each.End - each.Start).ToText()}, {each.Status.AutoSysName()}"
                + (each.Machine is null ? "" : $" on {each.Machine}");
            page.Write(
                $"<i class=\"{look}\" style=\"left:{Percent(at(each.Start))};width:{Percent(at(each.End) - at(each.Start))}\" "
                + $"title=\"{Escape(about)}\"></i>");
        }
    }

    private void WriteTables()
    {
        if (_path.Count == 0) return;
        WriteTable(
            $"Critical path: {(_path[^1].End - _path[0].Start).ToText()}",
            ["Job", "Machine", "Start", "Takes"],
            _path.Select(
                each => new[] { each.Job.Name, each.Machine ?? "", each.Start.ToText(_zone), (each.End - each.Start).ToText() }));
        WriteTable(
            "Peak load",
            ["Machine", "Jobs at once", "First at", "Load units", "max_load"],
            profile.Peaks.Select(
                peak => new[] { peak.Machine, $"{peak.Jobs}", peak.JobsAt.ToText(_zone), $"{peak.Load}", $"{peak.MaxLoad}" }));
    }

    private void WriteTable(string title, string[] columns, IEnumerable<string[]> rows)
    {
        page.WriteLine(
            $"<h2>{Escape(title)}</h2><table><tr>{string.Concat(columns.Select(column => $"<th>{column}</th>"))}</tr>");
        foreach (var row in rows) page.WriteLine($"<tr>{string.Concat(row.Select(cell => $"<td>{Escape(cell)}</td>"))}</tr>");
        page.WriteLine("</table>");
    }
}
