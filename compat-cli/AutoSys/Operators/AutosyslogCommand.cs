using System.CommandLine;
using System.Text.RegularExpressions;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed class AutosyslogCommand : CliCommand
{
    private readonly Option<bool> _events, _server, _profile, _listsFiles;
    private readonly Option<string> _job, _type, _pattern, _dataset, _stepId, _stepName;
    private readonly Option<int?> _run, _tryNumber, _lines;
    private readonly Option<long?> _after;
    private readonly FormatOption _format;

    public AutosyslogCommand()
        : base(
            "autosyslog", "Follow the instance's events, or fetch a job's log from the machine that ran it.",
            "autosyslog -e", "autosyslog -J test_install -p", "autosyslog -J test_install -t O -r -1 > yesterday.out")
    {
        _events = this.Switch("-e", "Show the last 10 lines of the scheduler's log, and each new one until Ctrl+C.");
        _server = this.Switch("-s", "The same for the log of the process that serves the console and the API.");
        _lines = this.Number("-l", "lines", "With -e or -s, show that many lines, and follow only on a terminal.");
        _pattern = this.Text("--matching", "regex", "With -e, only the lines that match, from today's first. Also -p.");
        _after =
            this.With(new Option<long?>("--after") { HelpName = "position", Description = "With -e, begin after this event." });
        _job = this.Text("-J", "job", "Show the agent's log of the job's last try, and the end of its output and errors.", "-j");
        _profile = this.Switch("-p", "Also show what the job's profile printed.");
        _type = this.Text(
            "-t", "type", "Only one log, whole and unchanged: O or S output, E errors, P the profile's, A the agent's.");
        _type.AcceptOnlyFromAmong("O", "E", "P", "A", "S", "L", "o", "e", "p", "a", "s", "l");
        _run = this.Number("-r", "run", "A run's number, or -1 for the run before the latest.", least: -int.MaxValue);
        _tryNumber = this.Number("-n", "try", "A try of that run; the last by default, or with 0.");
        (_listsFiles, _dataset) = (this.Switch("-z", ""), this.Text("-d", "dataset", ""));
        (_stepId, _stepName) = (this.Text("-i", "step", ""), this.Text("-o", "step", ""));
        foreach (var flag in OfOtherJobTypes) flag.Hidden = true;
        _format = this.With(new FormatOption());
        SetAction(RunAsync);
    }

    private Option[] OfOtherJobTypes => [_listsFiles, _dataset, _stepId, _stepName];

    /// <summary>-p is a switch with -J, and takes a pattern with -e.</summary>
    public override IEnumerable<string> Normalize(IReadOnlyList<string> arguments)
    {
        var at = arguments.ToList().IndexOf("-p");
        return arguments.Contains("-e") && at >= 0 && at + 1 < arguments.Count && arguments[at + 1] != "-e"
            ? [.. arguments.Take(at), $"{_pattern.Name}={arguments[at + 1]}", .. arguments.Skip(at + 2)]
            : arguments;
    }

    public override void Check(ParseResult parsed)
    {
        if (Array.FindAll<Option>([_events, _server, _job], parsed.Has) is not [var mode])
            throw new CommandException("give either -e for the events or -J for a job's log");
        (Option Flag, Option[] Modes)[] uses =
        [
            (_profile, [_job]), (_type, [_job]), (_run, [_job]), (_tryNumber, [_job]), (_after, [_events]), (_pattern, [_events]),
            (_lines, [_events, _server]),
        ];
        foreach (var (flag, modes) in uses)
        {
            if (parsed.Has(flag) && !modes.Contains(mode))
                throw new CommandException($"{flag.Name} goes only with {string.Join(" or ", modes.Select(each => each.Name))}");
        }

        if (parsed.Has(_after) && parsed.Has(_lines)) throw new CommandException("give either -l or --after");
        if (mode == _server && _format.IsJson(parsed)) throw new CommandException("-s has no JSON form");
        if (Array.Exists(OfOtherJobTypes, parsed.Has) || parsed.GetValue(_type) is "L" or "l")
            throw new CommandException("-z, -d, -i, -o and -t L are for z/OS, i5/OS, SQL Server and Informatica jobs, "
                + "which do not run here");
    }

    private static Regex? Pattern(string? text)
    {
        try
        {
            return text is null ? null : new(text, RegexOptions.CultureInvariant, TimeSpan.FromSeconds(10));
        }
        catch (RegexParseException mistake)
        {
            throw new CommandException($"-p takes a regular expression: {Printable.Line(mistake.Message)}");
        }
    }

    private async Task RunAsync(ParseResult parsed, CancellationToken cancel)
    {
        Check(parsed);
        if (parsed.Has(_job))
        {
            await ShowJobAsync(parsed, cancel);
            return;
        }

        // Scripts that ask for a number of lines wait for the command to end.
        var (lines, follows) = (parsed.GetValue(_lines), !parsed.Has(_lines) || !Console.IsOutputRedirected);
        var pattern = Pattern(parsed.GetValue(_pattern));
        using var database = parsed.Has(_events) ? InstanceConnections.OpenDatabase() : null;
        using var stop = new StopSignal();
        await stop.UntilStoppedAsync(database is null
            ? new ServerLog(InstanceHome.FromEnvironment()).ShowAsync(lines ?? EventLines.DefaultBacklog, follows, stop.Token)
            : new EventLines(database)
            {
                After = parsed.GetValue(_after),
                Backlog = lines,
                Pattern = pattern,
                AsJson = _format.IsJson(parsed),
                Follows = follows,
            }.ShowAsync(stop.Token));
    }

    private async Task ShowJobAsync(ParseResult parsed, CancellationToken cancel)
    {
        using var database = InstanceConnections.OpenDatabase();
        var release = database.Use(InstanceRow.ReadRelease) ?? default;
        var logged = Find(database, parsed, release);
        var type = parsed.GetValue(_type)?.ToUpperInvariant()
            ?? (release.Has(ReleaseDifference.ReportLayouts) && !_format.IsJson(parsed) ? "A" : null);
        LogKind[] ofProfile = [LogKind.ProfileOutput, LogKind.ProfileErrors];
        LogKind[] kinds = type switch
        {
            "O" or "S" => [LogKind.Output],
            "E" => [LogKind.Errors],
            "A" => [LogKind.Agent],
            "P" => ofProfile,
            _ => [LogKind.Agent, LogKind.Output, LogKind.Errors],
        };
        kinds = parsed.Has(_profile) ? [.. kinds.Union(ofProfile)] : kinds;

        await using var agents = await InstanceConnections.ReachAgentsAsync(database, cancel);
        var report = new TryLogReport(agents, logged, cancel);
        if (type is not null && !_format.IsJson(parsed)) await report.WriteWholeAsync(kinds);
        else await report.WriteEndsAsync(kinds, _format.IsJson(parsed));
    }

    private LoggedTry Find(Database database, ParseResult parsed, AutoSysRelease release)
    {
        var (job, run, tryNumber) = (parsed.GetRequiredValue(_job), parsed.GetValue(_run) ?? 0, parsed.GetValue(_tryNumber));
        try
        {
            return LoggedTry.Find(database, job, run, tryNumber > 0 ? tryNumber : null);
        }
        catch (StoreException none) when (none.InnerException is null && release.Has(ReleaseDifference.MessageNumbers))
        {
            throw new CommandException(none.Message)
            {
                ShowsNumber = true,
                Numbered = database.Use(sql => JobQueries.StatusOf(sql, job)) is null ? Messages.InvalidJobName(job)
                    : run != 0 ? Messages.InvalidLogRun(job)
                    : Messages.NoAgentFiles(job),
            };
        }
    }
}
