using System.CommandLine;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.Operations;

internal sealed class AutopingCommand : CliCommand
{
    private readonly Option<string> machine;
    private readonly Option<bool> alarms, reachesDatabase;
    private readonly FormatOption format;

    public AutopingCommand()
        : base("autoping", "Check that a machine's agent answers.", "autoping -m venice", "autoping -m ALL -A -D")
    {
        machine = this.Text("-m", "machine", "A machine, or ALL for those that are defined or have run jobs.", "-M");
        machine.Required = true;
        alarms = this.Switch("-A", "Raise an alarm for each that fails.");
        reachesDatabase = this.Switch("-D", "Also check that its jobs' commands reach the database, through a scheduler.");
        format = this.With(new FormatOption());
        SetAction(RunAsync);
    }

    private static List<(string Machine, string Agent)> Targets(Processor processor, Sql sql, string name)
    {
        string[] named = name == "ALL"
            ? [.. Catalog.Machines(sql, NamePattern.All).Select(each => each.Name)]
            : [name.ToLowerInvariant()];
        var targets = named
            .SelectMany(each =>
                processor.Estate.Machines[each] is { Members: [_, ..] members } ? members.Select(one => one.Name) : [each])
            .Distinct().Select(real => (Machine: real, Agent: processor.AgentOf(real))).ToList();
        if (name == "ALL")
            targets.AddRange([.. AgentNames.Heard(sql).Except(targets.Select(each => each.Agent)).Select(one => (one, one))]);
        return targets.Count > 0
            ? targets
            : throw new CommandException("no machine is defined; define them with insert_machine, or name one");
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var name = parsed.GetRequiredValue(machine);
        if (name.Length is 0 or > 255 || name.Any(sign => sign is <= ' ' or ',' or '/'))
            throw new CommandException($"'{Printable.Line(name)}' is not a machine's name");
        using var database = Site.OpenDatabase();
        var targets = Ledger.Inspect(database, (processor, sql) => Targets(processor, sql, name));
        var answers =
            await Site.AskEachAsync(database, targets.Select(each => each.Agent), new Ping(parsed.Has(reachesDatabase)), cancel);
        var results =
            targets.Zip(answers, (target, result) => (target.Machine, result.Answer?.Release.Version, result.Fault)).ToList();

        if (format.IsJson(parsed))
        {
            JsonReport.WriteAll(
                Console.Out, results.Select(each =>
                    new { each.Machine, Answered = each.Fault is null, each.Version, Error = each.Fault?.Message }));
        }
        else
        {
            var also = parsed.Has(reachesDatabase) ? " AND checking the Remote Agent's DB Access." : "";
            foreach (var (each, _, fault) in results)
            {
                Console.WriteLine($"AutoPinging Machine [{each}]{also}");
                Console.WriteLine(fault is null
                    ? "AutoPing WAS SUCCESSFUL!"
                    : $"AutoPing FAILED: {Printable.Line(fault.Message)}");
            }
        }

        var faults = answers.Select(each => each.Fault).OfType<AgentException>().ToList();
        if (faults.Count == 0) return;
        if (parsed.Has(alarms))
        {
            using var ledger = new Ledger(database);
            await ledger.ChangeAsync(
                change => faults.ForEach(fault =>
                    change.Processor.Raise(
                        fault.IsVersionMismatch ? Alarm.VersionMismatch : Alarm.AutoPing, null, fault.Message)),
                cancel);
        }
        throw new CommandException(targets.Count == 1
            ? Printable.Line(faults[0].Message)
            : $"{faults.Count} of {targets.Count} machines failed");
    }
}
