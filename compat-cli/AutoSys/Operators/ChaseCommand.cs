using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Operations;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed class ChaseCommand : CliCommand
{
    private readonly Option<bool> _alarms, _fails;
    private readonly FormatOption _format;

    public ChaseCommand()
        : base("chase", "Check with their agents that running jobs really run.", "chase", "chase -A -E")
    {
        _alarms = this.Switch("-A", "Raise an alarm for each problem.");
        _fails = this.Switch("-E", "Fail the jobs whose processes are gone, and retry them as n_retrys allows.");
        _format = this.With(new FormatOption());
        SetAction(RunAsync);
    }

    public static string Describe(ChaseFinding finding) => Printable.Line(
        $"{(finding.IsProblem ? "***" : "OK ")} {finding.Job} is {finding.Status}"
        + (finding.Machine is { } machine ? $" on {machine}" : "") + (finding.Pid is { } pid ? $" (pid {pid})" : "")
        + $": {finding.Text}" + (finding.Action is { } action ? $"; {action}" : ""));

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        using var database = InstanceConnections.OpenDatabase();
        await using var agents = await InstanceConnections.ReachAgentsAsync(database, cancel);
        var findings = await new Chase(database, agents).RunAsync(parsed.Has(_alarms), parsed.Has(_fails), cancel);
        if (_format.IsJson(parsed))
        {
            JsonReport.WriteAll(Console.Out, findings);
            return;
        }

        foreach (var finding in findings) Console.WriteLine(Describe(finding));
        Console.WriteLine($"Jobs checked: {findings.Count}. Problems: {findings.Count(finding => finding.IsProblem)}.");
    }
}
