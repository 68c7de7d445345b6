using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed class CleanFilesCommand : CliCommand
{
    private readonly Option<int?> _days;
    private readonly FormatOption _format;

    public CleanFilesCommand()
        : base("clean_files", "Remove the old output that agents keep. The jobs' own log files stay.", "clean_files -d 1")
    {
        _days = this.Number("-d", "days", "Remove the logs of tries that ended at least this many days ago.", most: 36_500);
        _days.Required = true;
        _format = this.With(new FormatOption());
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        using var database = InstanceConnections.OpenDatabase();
        var machines = database.Use(AgentNames.Known);
        var answers = await InstanceConnections.AskEachAsync(
            database, machines, new RemoveLogs(TimeSpan.FromDays(parsed.GetValue(_days)!.Value)), cancel);
        var results = machines.Zip(answers, (machine, result) =>
            new
            {
                Machine = machine,
                result.Answer?.Removed?.Tries,
                result.Answer?.Removed?.Bytes,
                Error = result.Fault?.Message,
            }).ToList();
        if (_format.IsJson(parsed)) JsonReport.WriteAll(Console.Out, results);
        else if (results.Count == 0) Console.WriteLine("No machine has run a job.");
        else
        {
            foreach (var each in results)
            {
                var result = each.Error ?? $"removed the logs of {each.Tries} tries, {each.Bytes} bytes";
                Console.WriteLine(Printable.Line($"{each.Machine}: {result}"));
            }
        }

        if (results.Where(each => each.Error is not null).Select(each => each.Machine).ToList() is [_, ..] missed)
            throw new CommandException($"nothing was removed on {string.Join(", ", missed)}");
    }
}
