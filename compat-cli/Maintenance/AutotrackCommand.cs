using System.CommandLine;
using System.Globalization;
using NodaTime;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Audit;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Maintenance;

internal sealed class AutotrackCommand : CliCommand
{
    private const int RuleWidth = 48;

    private readonly Caller caller;
    private readonly Option<int?> level;
    private readonly Option<bool> showLevel, verbose;
    private readonly Option<string> from, to, user, machine, job, type;
    private readonly FormatOption format;

    public AutotrackCommand(Caller caller)
        : base(
            "autotrack", "Turn the tracking of changes on or off, or report them.", "autotrack -u 1", "autotrack -J nightly -v")
    {
        this.caller = caller;
        level = this.Number("-u", "level", "Track nothing (0), each change (1), or whole job definitions too (2).", most: 2);
        showLevel = this.Switch("-l", "Print the tracking level.");
        verbose = this.Switch("-v", "Show each entry's detail.");
        from = this.Text("-F", "time", "Only from this time on: \"MM/DD/YYYY hh:mm\".");
        to = this.Text("-T", "time", "Only up to and including this time.");
        user = this.Text("-U", "user", "Only this user's.");
        machine = this.Text("-m", "machine", "Only those made from this machine.");
        job = this.Text("-J", "job", "Only this job's; % and _ are wildcards.", "-j");
        type = this.Text(
            "-t", "type", "A security, B monitors, C calendars, J jobs, M machines, O overrides, S sendevent, T autotrack.");
        var (address, instance, help) = (this.Address(), this.Instance(), this.Switch("-H", "The same as -h."));
        format = this.With(new FormatOption());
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
        if (!parsed.Has(level) && !parsed.Has(showLevel)) return session.Read(sql => Report(sql, parsed));
        if (Array.Find([from, to, user, machine, job, type], parsed.Has) is { } filter)
            throw new CommandException($"{filter.Name} filters a report, and does not go with -u or -l");

        if (parsed.GetValue(level) is { } wanted) session.SetTrackingAsync(wanted).GetAwaiter().GetResult();
        var current = session.Ask(AuditLog.Level);
        if (format.IsJson(parsed)) JsonReport.WriteOne(caller.Output, new { Level = current });
        else caller.Output.WriteLine($"The tracking level is {current}.");
        return 0;
    }

    private int Report(Sql sql, ParseResult parsed)
    {
        var (zone, now) = (Zones.OfInstance(sql), InstanceRow.Read(sql).Now);
        Instant? Time(Option<string> flag) => parsed.GetValue(flag) is { } text ? SentEventText.ReadTime(text, zone, now) : null;

        // "23:59" means to the end of that minute.
        var lastUnit = parsed.GetValue(to)?.Count(letter => letter == ':') == 1
            ? Duration.FromMinutes(1)
            : Duration.FromSeconds(1);
        var entries = AuditLog.Find(sql, new(
            Time(from), Time(to) + lastUnit, parsed.GetValue(user), parsed.GetValue(machine), parsed.Pattern(job),
            parsed.GetValue(type) is { } letter ? TypeOf(letter) : null));
        if (format.IsJson(parsed))
        {
            JsonReport.WriteAll(
                caller.Output,
                entries.Select(
                    entry => new { entry.At, entry.Entity, Type = AuditLog.Letter(entry.Type), entry.Job, entry.Lines }));
            return 0;
        }
        foreach (var (index, entry) in entries.Index())
        {
            if (index > 0) caller.Output.WriteLine(new string(':', RuleWidth));
            caller.Output.WriteLine(Printable.Line(entry.Entity));
            caller.Output.WriteLine(entry.At.InZone(zone).ToString("MM/dd HH:mm:ss", CultureInfo.InvariantCulture));
            caller.Output.WriteLine(Title(entry.Type));
            foreach (var line in parsed.GetValue(verbose) ? entry.Lines : [])
                caller.Output.WriteLine(Printable.Line($"  {(line.IsEdit ? '*' : ' ')} {line.Name}: {line.Value}"));
        }
        return 0;
    }
}
