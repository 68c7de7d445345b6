using System.CommandLine;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Scheduler.Operations;

namespace Temporal.Jobs.Cli.Operations;

internal sealed class ChaseCommand : CliCommand
{
    private readonly Option<bool> alarms, fails;
    private readonly FormatOption format;

    public ChaseCommand()
        : base("chase", "Check with their agents that running jobs really run.", "chase", "chase -A -E")
    {
        alarms = this.Switch("-A", "Raise an alarm for each problem.");
        fails = this.Switch("-E", "Fail the jobs whose processes are gone, and retry them as n_retrys allows.");
        format = this.With(new FormatOption());
        SetAction(RunAsync);
    }

    public static string Describe(Finding finding) => Printable.Line(
        $"{(finding.IsProblem ? "***" : "OK ")} {finding.Job} is {finding.Status}"
        + (finding.Machine is { } machine ? $" on {machine}" : "") + (finding.Pid is { } pid ? $" (pid {pid})" : "")
        + $": {finding.Text}" + (finding.Action is { } action ? $"; {action}" : ""));

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        using var database = Site.OpenDatabase();
        await using var agents = await Site.ReachAgentsAsync(database, cancel);
        var findings = await new Chase(database, agents).RunAsync(parsed.Has(alarms), parsed.Has(fails), cancel);
        if (format.IsJson(parsed))
        {
            JsonReport.WriteAll(Console.Out, findings);
            return;
        }

        foreach (var finding in findings) Console.WriteLine(Describe(finding));
        Console.WriteLine($"Jobs checked: {findings.Count}. Problems: {findings.Count(finding => finding.IsProblem)}.");
    }
}
