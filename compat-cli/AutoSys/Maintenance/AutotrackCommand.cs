using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Audit;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

internal sealed class AutotrackCommand : CliCommand
{
    private const int RuleWidth = 48;

    private readonly Caller _caller;
    private readonly Option<int?> _level;
    private readonly Option<bool> _showLevel, _verbose;
    private readonly Option<string> _from, _to, _user, _machine, _job, _type;
    private readonly FormatOption _format;

    public AutotrackCommand(Caller caller)
        : base(
            "autotrack", "Turn the tracking of changes on or off, or report them.", "autotrack -u 1", "autotrack -J nightly -v")
    {
        _caller = caller;
        _level = this.Number("-u", "level", "Track nothing (0), each change (1), or whole job definitions too (2).", most: 2);
        _showLevel = this.Switch("-l", "Print the tracking level.");
        _verbose = this.Switch("-v", "Show each entry's detail.");
        _from = this.Text("-F", "time", "Only from this time on: \"MM/DD/YYYY hh:mm\".");
        _to = this.Text("-T", "time", "Only up to and including this time.");
        _user = this.Text("-U", "user", "Only this user's.");
        _machine = this.Text("-m", "machine", "Only those made from this machine.");
        _job = this.Text("-J", "job", "Only this job's; % and _ are wildcards.", "-j");
        _type = this.Text(
            "-t", "type", "A security, B monitors, C calendars, J jobs, M machines, O overrides, S sendevent, T autotrack.");
        var (address, instance, help) = (this.Address(), this.Instance(), this.Switch("-H", "The same as -h."));
        _format = this.With(new FormatOption());
        SetAction(parsed => parsed.GetValue(help)
            ? new HelpWithExamples().Invoke(parsed)
            : caller.Use(parsed.GetValue(instance), session => Run(session, parsed), parsed.GetValue(address)));
    }

    private static string Title(AuditType type) => type switch
    {
        AuditType.Security => "autosys_secure change",
        AuditType.Monitor => "monitor/browser definition change",
        AuditType.Calendar => "calendar definition change",
        AuditType.Job => "job definition change",
        AuditType.Machine => "machine definition change",
        AuditType.Override => "job override",
        AuditType.SentEvent => "sendevent issued",
        _ => "autotrack change",
    };

    private static AuditType TypeOf(string letter) =>
        letter is [var only] && (AuditType)char.ToUpperInvariant(only) is var type && Enum.IsDefined(type)
            ? type
            : throw new CommandException($"-t takes one of A, B, C, J, M, O, S and T, not '{Printable.Line(letter)}'");

    private int Run(Session session, ParseResult parsed)
    {
        if (!parsed.Has(_level) && !parsed.Has(_showLevel)) return session.Read(sql => Report(sql, parsed));
        var filter = Array.Find([_from, _to, _user, _machine, _job, _type], parsed.Has);
        if (filter is not null && session.Query(InstanceRow.ReadRelease)?.Has(ReleaseDifference.ReportLayouts) != true)
            throw new CommandException($"{filter.Name} filters a report, and does not go with -u or -l");

        if (parsed.GetValue(_level) is { } wanted) session.SetTrackingAsync(wanted).GetAwaiter().GetResult();
        if (filter is not null) return session.Read(sql => Report(sql, parsed));
        var current = session.Query(AuditLog.Level);
        if (_format.IsJson(parsed)) JsonReport.WriteOne(_caller.Output, new { Level = current });
        else _caller.Output.WriteLine($"The tracking level is {current}.");
        return 0;
    }

    private int Report(Sql sql, ParseResult parsed)
    {
        var settings = ReportSettings.Read(sql);
        Instant? Time(Option<string> flag) => parsed.GetValue(flag) is { } text ? settings.ReadTime(text) : null;

        // "23:59" means to the end of that minute.
        var lastUnit = parsed.GetValue(_to)?.Count(letter => letter == ':') == 1
            ? Duration.FromMinutes(1)
            : Duration.FromSeconds(1);
        var entries = AuditLog.Find(sql, new(
            Time(_from), Time(_to) + lastUnit, parsed.GetValue(_user), parsed.GetValue(_machine), parsed.Pattern(_job),
            parsed.GetValue(_type) is { } letter ? TypeOf(letter) : null));
        if (_format.IsJson(parsed))
        {
            JsonReport.WriteAll(
                _caller.Output,
                entries.Select(
                    entry => new { entry.At, entry.Entity, Type = AuditLog.Letter(entry.Type), entry.Job, entry.Lines }));
            return 0;
        }
        foreach (var (index, entry) in entries.Index())
        {
            if (index > 0) _caller.Output.WriteLine(new string(':', RuleWidth));
            _caller.Output.WriteLine(Printable.Line(entry.Entity));
            _caller.Output.WriteLine(settings.Time(entry.At, withYear: false));
            _caller.Output.WriteLine(Title(entry.Type));
            foreach (var line in parsed.GetValue(_verbose) ? entry.Lines : [])
                _caller.Output.WriteLine(Printable.Line($"  {(line.IsEdit ? '*' : ' ')} {line.Name}: {line.Value}"));
        }
        return 0;
    }
}
