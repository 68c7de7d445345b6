using System.CommandLine;
using System.Text.Json;
using System.Text.Json.Nodes;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Tools.Migration;

internal sealed class WhyCommand : CliCommand
{
    private static readonly Duration SimulatedByDefault = Duration.FromDays(1);
    private static readonly JsonSerializerOptions Json = new()
    {
        MaxDepth = 1000,
        Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping,
    };

    public WhyCommand(Caller caller)
        : base(
            "why",
            "Say why a job has not started, down to the root cause, and what would release it.",
            "tjobs why load_ledger",
            "tjobs why load_ledger jobs.jil --at '2026-03-03 02:30' --script failure.txt")
    {
        var job = new Argument<string>("JOB");
        var files =
            new Argument<string[]>("FILE") { Description = "JIL files to simulate, instead of asking the running instance." };
        Add(job);
        Add(files);
        var instance = this.Instance();
        var at = this.Text("--at", "TIME", "With files: the moment to explain.");
        var from = this.Text("--from", "TIME", "With files: when they are loaded; a day before --at by default.");
        var script = SimulationOptions.ScriptOption(this);
        var simulation = new SimulationOptions(this, caller.Errors);
        var format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            var name = parsed.GetRequiredValue(job);
            var reason = parsed.GetValue(files) is [_, ..] paths ? Simulated(paths) : Live();
            if (format.IsJson(parsed)) caller.Output.WriteLine(ToJson(reason).ToJsonString(Json));
            else Write(reason, caller.Output, "");

            Reason Live()
            {
                if (simulation.All.Concat([at, from, script]).FirstOrDefault(parsed.Has) is { } offline)
                    throw new CommandException($"{offline.Name} is for a simulation, so it needs JIL files");
                return caller.Use(parsed.GetValue(instance), session => Ledger.Inspect(
                    session.Database, (processor, sql) => Explain(processor, name).WithSchedulerTrouble(processor, sql)));
            }

            Reason Simulated(string[] jil)
            {
                var moment = simulation.Time(parsed, at) ?? throw new CommandException("with JIL files, --at must say when");
                var start = simulation.Time(parsed, from) ?? moment - SimulatedByDefault;
                if (moment < start) throw new CommandException("--at is before --from");
                var estate = simulation.Load(parsed, jil, start, simulation.Initial(parsed));
                var plan = SimulationOptions.ReadScript(parsed.GetValue(script), estate);
                new Simulator(estate.Processor, plan.NewPlanner()).RunTo(plan.Events, moment);
                return Explain(estate.Processor, name);
            }
        });
    }

    private static Reason Explain(Processor processor, string name) => Explainer.Explain(processor, processor.Estate.Jobs[name]
        ?? throw new CommandException($"the job {MessageText.Quote(name)} is not defined"));

    private static void Write(Reason reason, TextWriter output, string indent)
    {
        output.WriteLine(indent + Printable.Line(reason.Text));
        if (reason.Remedy is { } remedy) output.WriteLine($"{indent}  $ {Printable.Line(remedy.Command)}");
        foreach (var cause in reason.Causes) Write(cause, output, indent + "  ");
    }

    private static JsonObject ToJson(Reason reason) => new()
    {
        ["kind"] = JsonNamingPolicy.SnakeCaseLower.ConvertName(reason.Kind.ToString()),
        ["job"] = reason.Job,
        ["text"] = reason.Text,
        ["command"] = reason.Remedy?.Command,
        ["causes"] = new JsonArray([.. reason.Causes.Select(ToJson)]),
    };
}
