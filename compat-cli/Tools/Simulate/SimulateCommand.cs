using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Input.Readers;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Cli.Tools.Simulate;

internal sealed class SimulateCommand : CliCommand
{
    public SimulateCommand()
        : base(
            "simulate",
            "Show what JIL files would run and when, on a virtual clock. Nothing is executed.",
            "tjobs simulate jobs.jil --from 2026-03-02 --to 2026-03-09 --timezone Europe/London",
            "tjobs simulate jobs.jil --from 2026-03-02 --to 2026-03-03 --history job_runs.csv --gantt night.html",
            "tjobs simulate jobs.jil --from '2026-03-02 18:00' --to '2026-03-03 06:00' --script outage.txt --format json")
    {
        var files = InputFile.JilArgument();
        Add(files);
        var start = this.Text("--from", "TIME", "When the files are loaded: YYYY-MM-DD hh:mm.");
        var end = this.Text("--to", "TIME", "The last moment that is simulated.");
        start.Required = end.Required = true;
        var simulation = new SimulationOptions(this, Console.Error);
        var scriptFile = SimulationOptions.ScriptOption(this);
        var averages = this.Switch("--avg-runtime", "A job takes its avg_runtime, rather than 60 seconds.");
        var histories =
            this.With(HistoryFiles.Option("--history", "A job takes as long as its past runs, in any form that verify reads."));
        var gantt = this.Text("--gantt", "FILE", "Also write a Gantt chart, as one HTML file.");
        var format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            var (from, to) = (simulation.Time(parsed, start)!.Value, simulation.Time(parsed, end)!.Value);
            if (to < from) throw new CommandException("--to is before --from");

            var estate = simulation.Load(parsed, parsed.GetRequiredValue(files), from, simulation.Initial(parsed));
            var script = SimulationOptions.ReadScript(parsed.GetValue(scriptFile), estate);
            var past = new RecordedHistory(simulation.Read(parsed, histories));
            if (parsed.Has(histories) && !estate.Jobs.Any(job => past.TriesOf(job.Name).Any(each => each.End is not null)))
                throw new CommandException("--history holds no finished run of any of these jobs");
            var (recorded, usesAverages) = (past.NewDurations(), parsed.Has(averages));
            var planner = script.NewPlanner(job =>
                recorded(job) ?? (usesAverages ? estate.Processor.Estate.Jobs[job]?.Definition.AverageRunTime : null));

            using var page = parsed.GetValue(gantt) is { } path ? CreatePage(path) : null;
            var profile = new RunProfile(estate.Processor.Estate, keepsTries: page is not null);
            var history = new Simulator(estate.Processor, planner).Run(script.Events, to);
            if (format.IsJson(parsed)) Timeline.WriteJsonLines(page is null ? history : profile.Watch(history, to), Console.Out);
            else Timeline.WriteText(profile.Watch(history, to), estate, profile, Console.Out);
            if (page is not null) new GanttChart(profile, estate, page).Write(from, to);
        });
    }

    /// <summary>Requires an HTML extension, so that a slip of the shell's completion cannot overwrite a JIL file.</summary>
    private static StreamWriter CreatePage(string path) => Path.GetExtension(path).ToLowerInvariant() is ".html" or ".htm"
        ? File.CreateText(path)
        : throw new CommandException("--gantt takes the name of an .html file");
}
