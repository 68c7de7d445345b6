using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store.Bridge;

namespace Temporal.Jobs.Cli.Tools.Bridge;

internal sealed class CutoverCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly Option<string[]> _names, _applications, _groups;
    private readonly Option<bool> _back, _dryRun;
    private readonly FormatOption _format;

    public CutoverCommand(Caller caller)
        : base(
            "cutover", "Have the bridge move whole top-level jobs here from AutoSys, or back. Returns when it is done.",
            "tjobs cutover -I PAYROLL --dry-run", "tjobs cutover -J payroll -J 'bank_%'", "tjobs cutover -I PAYROLL --back")
    {
        _caller = caller;
        _names = Selector("-J", "JOB", "The top-level jobs of this name; % or * is any text.", "-j");
        _applications = Selector("-I", "APPLICATION", "The top-level jobs of this application.");
        _groups = Selector("-B", "GROUP", "The top-level jobs of this group.");
        _back = this.Switch("--back", "Give the jobs back to AutoSys, with their saved definitions and their present state.");
        _dryRun =
            this.Switch("--dry-run", "Make the checks, print the commands that AutoSys would be given, and change nothing.");
        _format = this.With(new FormatOption());
        SetAction((parsed, _) => RunAsync(parsed));
    }

    private async Task<int> RunAsync(ParseResult parsed)
    {
        var request = new CutoverRequest(
            parsed.GetValue(_names) ?? [], parsed.GetValue(_applications) ?? [], parsed.GetValue(_groups) ?? [])
        {
            Back = parsed.Has(_back),
            DryRun = parsed.Has(_dryRun),
        };
        if (request.Filter().IsEmpty) throw new CommandException("say which jobs to move, with -J, -I or -B");

        using var stop = new StopSignal();
        using var database = InstanceConnections.OpenDatabase();
        var client = new CutoverClient(database, _caller.User, cancel => InstanceConnections.ReachAgentsAsync(database, cancel));
        if (_caller.IsTerminal)
            _caller.Errors.WriteLine("Waiting for the bridge, which reads AutoSys before and after each step.");
        var result = await client.RunAsync(request, stop.Token);
        Report(result, request, _format.IsJson(parsed));
        return result.Errors.Count == 0 ? 0 : 1;
    }

    private void Report(CutoverResult result, CutoverRequest request, bool asJson)
    {
        foreach (var warning in result.Warnings) _caller.Errors.WriteLine(Printable.Line($"warning: {warning}"));
        foreach (var error in result.Errors) _caller.Errors.WriteLine(Printable.Line($"tjobs cutover: {error}"));
        if (asJson)
        {
            JsonReport.WriteOne(_caller.Output, result);
            return;
        }

        foreach (var command in result.Commands) _caller.WriteExact($"{command}\n");
        foreach (var note in result.Notes) _caller.Output.WriteLine(Printable.Line(note));
        if (result.Jobs.Count == 0) return;
        var (verb, where) = (request.DryRun ? "Would move" : "Moved", request.Back ? "back to AutoSys" : "here");
        _caller.Output.WriteLine(Printable.Line($"{verb} {where}: {string.Join(", ", result.Jobs)}."));
    }

    private Option<string[]> Selector(string flag, string value, string description, params string[] aliases) =>
        this.With(new Option<string[]>(flag, aliases) { HelpName = value, Description = $"{description} May be repeated." });
}
