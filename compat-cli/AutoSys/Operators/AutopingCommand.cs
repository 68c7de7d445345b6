using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed class AutopingCommand : CliCommand
{
    private readonly Option<string> _machine;
    private readonly Option<bool> _alarms, _reachesDatabase, _reachesServer;
    private readonly FormatOption _format;

    public AutopingCommand()
        : base("autoping", "Check that a machine's agent answers.", "autoping -m venice", "autoping -m ALL -A -D")
    {
        _machine = this.Text("-m", "machine", "A machine, or ALL for those that are defined or have run jobs.", "-M");
        _machine.Required = true;
        _alarms = this.Switch("-A", "Raise an alarm for each that fails.");
        _reachesDatabase = this.Switch("-D", "Also check that its jobs' commands reach the database, through a scheduler.");
        _reachesServer = this.Switch("-S", "Also check the agent's way back; the same check as -D.");
        _format = this.With(new FormatOption());
        SetAction(RunAsync);
    }

    private static List<(string Machine, string Agent)> Targets(Processor processor, Sql sql, string name)
    {
        var names = new NamePattern(name);
        var machine = processor.Estate.Machines[name.ToLowerInvariant()];
        var isAll = names == NamePattern.All || (names.IsAll && machine is null);
        if (!isAll && machine is { Members: [_, ..] } or { IsEmpty: true } && processor.Settings.Has(ReleaseDifference.ExitCodes))
        {
            throw new CommandException($"{name} is a virtual machine; name one of its real machines")
            {
                Numbered = Messages.OnlyRealMachines,
                ShowsNumber = processor.Settings.Has(ReleaseDifference.MessageNumbers),
            };
        }

        string[] named = isAll
            ? [.. Catalog.Machines(sql, NamePattern.All).Where(each => !each.IsEmpty).Select(each => each.Name)]
            : [name.ToLowerInvariant()];
        var targets = named
            .SelectMany(each =>
                processor.Estate.Machines[each] is { Members: [_, ..] members } ? members.Select(one => one.Name) : [each])
            .Distinct().Select(real => (Machine: real, Agent: processor.AgentOf(real))).ToList();
        if (isAll)
            targets.AddRange([.. AgentNames.Known(sql).Except(targets.Select(each => each.Agent)).Select(one => (one, one))]);
        return targets.Count > 0
            ? targets
            : throw new CommandException("no machine is defined; define them with insert_machine, or name one");
    }

    private static void WriteNumbered(string machine, bool checksWayBack, AgentException? fault)
    {
        Console.WriteLine(Messages.Pinging(machine));
        if (checksWayBack) Console.WriteLine(Messages.PingingBack);
        if (fault is not null) Console.WriteLine(Printable.Line(fault.Message));
        Console.WriteLine(fault is null ? Messages.PingAnswered : Messages.PingFailed);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        var name = parsed.GetRequiredValue(_machine);
        if (name.Length is 0 or > 255 || name.Any(sign => sign is <= ' ' or ',' or '/'))
            throw new CommandException($"'{Printable.Line(name)}' is not a machine's name");
        using var database = InstanceConnections.OpenDatabase();
        var (targets, release) =
            Ledger.Inspect(database, (processor, sql) => (Targets(processor, sql, name), Caller.ReleaseOf(sql)));
        var (hasNumbers, checksWayBack) =
            (release.Has(ReleaseDifference.MessageNumbers), parsed.Has(_reachesDatabase) || parsed.Has(_reachesServer));
        var answers = await InstanceConnections.AskEachAsync(
            database, targets.Select(each => each.Agent), new Ping(checksWayBack), cancel);
        var results =
            targets.Zip(answers, (target, result) => (target.Machine, result.Answer?.Release.Version, result.Fault)).ToList();

        if (_format.IsJson(parsed))
        {
            JsonReport.WriteAll(
                Console.Out, results.Select(each =>
                    new { each.Machine, Answered = each.Fault is null, each.Version, Error = each.Fault?.Message }));
        }
        else if (hasNumbers)
        {
            foreach (var (each, _, fault) in results) WriteNumbered(each, checksWayBack, fault);
        }
        else
        {
            var also = checksWayBack ? " AND checking the Remote Agent's DB Access." : "";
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
        if (parsed.Has(_alarms))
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
