using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Input.Readers;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Cli.Tools.Migration;

internal sealed class VerifyCommand : CliCommand
{
    public VerifyCommand(Caller caller)
        : base(
            "verify",
            "Replay what AutoSys did through this engine, and list the starts that differ. Exits 0 only if none does.",
            "tjobs verify jobs.jil --history eventvu.csv --timezone America/New_York",
            "tjobs verify jobs.jil --initial evening.txt --history morning.txt --tolerance 2m")
    {
        var files = InputFile.JilArgument();
        Add(files);
        var histories =
            this.With(HistoryFiles.Option("--history", "Output of autorep -J ALL -d or -G ALL, or CSV of job_runs or eventvu."));
        histories.Required = true;
        var simulation = new SimulationOptions(this, caller.Errors);
        var tolerance = this.Text("--tolerance", "DURATION", "How long a start may lag behind its cause.");
        tolerance.DefaultValueFactory = _ => new VerifyOptions().Tolerance.ToText();
        var from = this.Text("--from", "TIME", "Judge from here; what is earlier only sets the state.");
        var to = this.Text("--to", "TIME", "Judge up to here, rather than to the history's end.");
        var format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            var options = new VerifyOptions
            {
                Tolerance =
                    SimulationOptions.Value(tolerance, () => SimulationTime.ReadDuration(parsed.GetRequiredValue(tolerance))),
                From = simulation.Time(parsed, from),
                To = simulation.Time(parsed, to),
            };
            if (options.To < options.From) throw new CommandException("--to is before --from");

            var initial = simulation.Initial(parsed);
            var history = new RecordedHistory(simulation.Read(parsed, histories), initial);
            var since = initial.Captures.Count > 0 ? " after --initial" : "";
            if (history.Tries.Count == 0)
                throw new CommandException($"the history holds no start{since}, so nothing is compared");
            var estate = simulation.Load(parsed, parsed.GetRequiredValue(files), Verifier.LoadTime(history, options), initial);
            var result = Verifier.Verify(estate.Processor, history, options);

            var report = new VerifyReport(result, estate.Processor.Zone, caller.Output)
            {
                OtherRelease = OtherRelease.Find(result, estate, initial, history, options),
            };
            if (format.IsJson(parsed)) report.WriteJson();
            else report.WriteText(history.Coverage.HasGaps);
            return result.Agrees ? 0
                : result.Findings.Count > 0 ? 1
                : throw new CommandException("no recorded start could be held against a rule, so nothing is verified");
        });
    }
}
