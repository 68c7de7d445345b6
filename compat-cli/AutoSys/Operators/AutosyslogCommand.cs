using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed class AutosyslogCommand : CliCommand
{
    private readonly Option<bool> _events, _profile;
    private readonly Option<string> _job, _type;
    private readonly Option<int?> _run, _tryNumber;
    private readonly Option<long?> _after;
    private readonly FormatOption _format;

    public AutosyslogCommand()
        : base(
            "autosyslog", "Follow the instance's events, or fetch a job's log from the machine that ran it.",
            "autosyslog -e", "autosyslog -J test_install -p", "autosyslog -J test_install -t O -r -1 > yesterday.out")
    {
        _events = this.Switch("-e", "Show the last 10 events, and each new one until Ctrl+C.");
        _after =
            this.With(new Option<long?>("--after") { HelpName = "position", Description = "With -e, begin after this event." });
        _job = this.Text("-J", "job", "Show the agent's log of the job's last try, and the end of its output and errors.", "-j");
        _profile = this.Switch("-p", "Also show what the job's profile printed.");
        _type = this.Text("-t", "type", "Only one log, whole and unchanged: O output, E errors, P the profile's, A the agent's.");
        _type.AcceptOnlyFromAmong("O", "E", "P", "A", "o", "e", "p", "a");
        _run = this.Number("-r", "run", "A run's number, or -1 for the run before the latest.", least: -int.MaxValue);
        _tryNumber = this.Number("-n", "try", "A try of that run; the last by default.", least: 1);
        _format = this.With(new FormatOption());
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        if (parsed.Has(_events) == parsed.Has(_job))
            throw new CommandException("give either -e for the events or -J for a job's log");
        Option[] inapplicable = parsed.Has(_events) ? [_profile, _type, _run, _tryNumber] : [_after];
        if (inapplicable.FirstOrDefault(parsed.Has) is { } stray)
            throw new CommandException($"{stray.Name} goes only with {(parsed.Has(_events) ? "-J" : "-e")}");

        using var database = InstanceConnections.OpenDatabase();
        if (parsed.Has(_events))
        {
            using var stop = new StopSignal();
            await stop.UntilStoppedAsync(
                EventLines.FollowAsync(database, parsed.GetValue(_after), _format.IsJson(parsed), stop.Token));
            return;
        }

        var logged =
            LoggedTry.Find(database, parsed.GetRequiredValue(_job), parsed.GetValue(_run) ?? 0, parsed.GetValue(_tryNumber));
        LogKind[] ofProfile = [LogKind.ProfileOutput, LogKind.ProfileErrors];
        LogKind[] kinds = parsed.GetValue(_type)?.ToUpperInvariant() switch
        {
            "O" => [LogKind.Output],
            "E" => [LogKind.Errors],
            "A" => [LogKind.Agent],
            "P" => ofProfile,
            _ => [LogKind.Agent, LogKind.Output, LogKind.Errors],
        };
        kinds = parsed.Has(_profile) ? [.. kinds.Union(ofProfile)] : kinds;

        await using var agents = await InstanceConnections.ReachAgentsAsync(database, cancel);
        var report = new TryLogReport(agents, logged, cancel);
        if (parsed.Has(_type) && !_format.IsJson(parsed)) await report.WriteWholeAsync(kinds);
        else await report.WriteEndsAsync(kinds, _format.IsJson(parsed));
    }
}
