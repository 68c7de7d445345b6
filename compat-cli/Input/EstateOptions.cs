using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input.Readers;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Input;

/// <summary>The arguments by which a command is told which estate to look at: files, or the running instance.</summary>
internal sealed class EstateOptions
{
    private readonly Argument<string[]> _files = InputFile.JilArgument();
    private readonly Option<string[]> _calendars = InputFile.CalendarsOption();
    private readonly ReleaseOption _release = new();
    private readonly Option<bool> _live;
    private readonly Option<string> _map;
    private readonly Option<string[]>? _globals;
    private readonly Option<string>? _zone;
    private readonly Option<string>? _now;

    public EstateOptions(Command command, bool checksDates)
    {
        _files.Arity = ArgumentArity.ZeroOrMore;
        command.Add(_files);
        _live = command.Switch("--live", "Look at the running instance instead of files.");
        _map = NameMap.Option(command);
        command.Add(_release);
        if (!checksDates) return;
        command.Add(_calendars);
        _globals = command.With(new Option<string[]>("--globals")
        {
            Description = "The globals that are set, as autorep -G ALL prints them. May be repeated.",
            HelpName = "FILE",
        });
        _zone = command.Text("--timezone", "ZONE", "The zone of jobs that name none: UTC, or with --live the instance's.");
        _now = command.Text("--now", "TIME", "Judge dates as of YYYY-MM-DD [hh:mm] instead of the present.");
    }

    public bool IsGiven(ParseResult parsed) => parsed.GetValue(_live) || parsed.GetValue(_files) is [_, ..];

    public EstateFiles Open(ParseResult parsed, Caller caller)
    {
        var (paths, calendars) = (parsed.GetValue(_files) ?? [], _zone is null ? [] : parsed.GetValue(_calendars) ?? []);
        var isLive = parsed.GetValue(_live);
        if (isLive && paths.Length + calendars.Length > 0) throw new CommandException("give files or --live, not both");
        if (!isLive && paths.Length == 0) throw new CommandException("name the JIL files, or give --live");
        if (isLive && parsed.Has(_map)) throw new CommandException("--map renames what files say, so it cannot go with --live");

        var files = isLive ? Live(parsed, caller) : Offline(parsed, paths, calendars);
        var processor = files.Estate.Processor;
        var statements = files.Estate.Results.Select(result => result.Statement);
        if (_zone is not null && !isLive && !parsed.Has(_release)
            && LaterExport.Hint(statements, processor.Settings.Release) is { } hint)
            caller.Errors.WriteLine(hint);
        var captures = _globals is null ? [] : parsed.GetValue(_globals) ?? [];
        foreach (var global in HistoryFiles.Read(captures, processor.Zone, dayFirst: false, caller.Errors).Globals)
            processor.Estate.Globals[global.Name] = new(global.Value, global.SetAt);
        return files;
    }

    private EstateFiles Offline(ParseResult parsed, string[] paths, string[] calendars)
    {
        var map = NameMap.Read(parsed.GetValue(_map));
        return new(
            [.. paths.Select(path => InputFile.Read(path) with { Map = map })],
            [.. calendars.Select(InputFile.Read)],
            WithZoneAndTime(InstanceContext.Offline(_release.Value(parsed)), parsed));
    }

    private EstateFiles Live(ParseResult parsed, Caller caller)
    {
        var (instance, definitions) = DefinitionSet.Live(caller);
        if (parsed.GetValue(_release) is { } release)
            instance = instance with { Settings = instance.Settings with { Release = release } };
        var files = new EstateFiles(
            [definitions.ExportJil($"<{instance.Instance}>")],
            [definitions.ExportCalendars($"<{instance.Instance} calendars>")],
            WithZoneAndTime(instance, parsed));
        foreach (var (name, value) in caller.Use(null, session => session.Query(sql => Catalog.Globals(sql, NamePattern.All))))
            files.Estate.Processor.Estate.Globals[name] = value;
        return files;
    }

    private InstanceContext WithZoneAndTime(InstanceContext instance, ParseResult parsed)
    {
        if (_zone is null || _now is null) return instance;
        var zone = instance.NewProcessor().Zone;
        if (parsed.GetValue(_zone) is { } name)
        {
            zone = OfflineEstate.ZoneNamed(name);
            instance = instance with { Settings = instance.Settings with { TimeZone = name } };
        }

        return parsed.GetValue(_now) is { } now
            ? instance with { Now = SimulationOptions.Value(_now, () => SimulationTime.Read(now, zone)) }
            : instance;
    }
}
