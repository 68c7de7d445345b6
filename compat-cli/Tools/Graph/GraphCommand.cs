using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Tools.Graph;

internal sealed class GraphCommand : CliCommand
{
    public GraphCommand(Caller caller)
        : base(
            "graph",
            "Draw jobs, their boxes and their conditions, for Mermaid or Graphviz.",
            "tjobs graph examples/nightly.jil",
            "tjobs graph --live --job load --depth 2 --format dot | dot -Tsvg > load.svg")
    {
        var estate = new EstateOptions(this, checksDates: false);
        var jobs = this.With(new Option<string[]>("--job")
        {
            Description = "Draw only this job and its neighbours. May be repeated.",
            HelpName = "NAME",
        });
        var depth = this.Number("--depth", "N", "With --job, how many conditions to follow each way; 1 by default.");
        var format = this.Format("mermaid", "dot");
        SetAction(parsed =>
        {
            if (parsed.Has(depth) && !parsed.Has(jobs)) throw new CommandException("--depth needs --job");
            var files = estate.Open(parsed, caller);
            files.RequireNoErrors(caller);
            var focus = Array.ConvertAll(parsed.GetValue(jobs) ?? [], name => Named(name, files.Estate));
            var graph = JobGraph.Of(files.Estate.Processor, focus, parsed.GetValue(depth) ?? 1);
            files.WarnOfInput(caller);
            if (parsed.GetValue(format) == "dot") Dot.Write(caller.Output, graph);
            else Mermaid.Write(caller.Output, graph);
        });
    }

    private static Job Named(string name, OfflineEstate estate) =>
        estate.Processor.Estate.Jobs[name] ?? throw new CommandException(
            $"the job {MessageText.Quote(name)} is not defined"
            + MessageText.Suggestion(name, estate.Jobs.Select(job => job.Name)));
}
