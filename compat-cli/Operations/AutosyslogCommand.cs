using System.CommandLine;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Scheduler.Operations;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.Operations;

internal sealed class AutosyslogCommand : CliCommand
{
    private readonly Option<bool> events, profile;
    private readonly Option<string> job, type;
    private readonly Option<int?> run, tryNumber;
    private readonly Option<long?> after;
    private readonly FormatOption format;

    public AutosyslogCommand()
        : base(
            "autosyslog", "Follow the instance's events, or fetch a job's log from the machine that ran it.",
            "autosyslog -e", "autosyslog -J test_install -p", "autosyslog -J test_install -t O -r -1 > yesterday.out")
    {
        events = this.Switch("-e", "Show the last 10 events, and each new one until Ctrl+C.");
        after =
            this.With(new Option<long?>("--after") { HelpName = "position", Description = "With -e, begin after this event." });
        job = this.Text("-J", "job", "Show the agent's log of the job's last try, and the end of its output and errors.", "-j");
        profile = this.Switch("-p", "Also show what the job's profile printed.");
        type = this.Text("-t", "type", "Only one log, whole and unchanged: O output, E errors, P the profile's, A the agent's.");
        type.AcceptOnlyFromAmong("O", "E", "P", "A", "o", "e", "p", "a");
        run = this.Number("-r", "run", "A run's number, or -1 for the run before the latest.", least: -int.MaxValue);
        tryNumber = this.Number("-n", "try", "A try of that run; the last by default.", least: 1);
        format = this.With(new FormatOption());
        SetAction(RunAsync);
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        if (parsed.Has(events) == parsed.Has(job))
            throw new CommandException("give either -e for the events or -J for a job's log");
        Option[] strangers = parsed.Has(events) ? [profile, type, run, tryNumber] : [after];
        if (strangers.FirstOrDefault(parsed.Has) is { } stray)
            throw new CommandException($"{stray.Name} goes only with {(parsed.Has(events) ? "-J" : "-e")}");

        using var database = Site.OpenDatabase();
        if (parsed.Has(events))
        {
            using var stop = new StopSignal();
            await stop.UntilStoppedAsync(
                EventLines.FollowAsync(database, parsed.GetValue(after), format.IsJson(parsed), stop.Token));
            return;
        }

        var logged =
            LoggedTry.Find(database, parsed.GetRequiredValue(job), parsed.GetValue(run) ?? 0, parsed.GetValue(tryNumber));
        LogKind[] ofProfile = [LogKind.ProfileOutput, LogKind.ProfileErrors];
        LogKind[] kinds = parsed.GetValue(type)?.ToUpperInvariant() switch
        {
            "O" => [LogKind.Output],
            "E" => [LogKind.Errors],
            "A" => [LogKind.Agent],
            "P" => ofProfile,
            _ => [LogKind.Agent, LogKind.Output, LogKind.Errors],
        };
        kinds = parsed.Has(profile) ? [.. kinds.Union(ofProfile)] : kinds;

        await using var agents = await Site.ReachAgentsAsync(database, cancel);
        var report = new TryLogReport(agents, logged, cancel);
        if (parsed.Has(type) && !format.IsJson(parsed)) await report.WriteWholeAsync(kinds);
        else await report.WriteEndsAsync(kinds, format.IsJson(parsed));
    }
}
