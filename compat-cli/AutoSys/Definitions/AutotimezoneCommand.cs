using System.CommandLine;
using System.IO.Enumeration;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

internal sealed class AutotimezoneCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly Option<string[]> _alias, _city;
    private readonly Option<string> _zone, _delete, _query;
    private readonly Option<bool> _list;
    private readonly FormatOption _format;

    public AutotimezoneCommand(Caller caller)
        : base(
            "autotimezone", "List, add and delete the names that a job's timezone may have.",
            "autotimezone -c San-Jose US/Pacific", "autotimezone -q d%")
    {
        _caller = caller;
        _alias = Pair("-a", "Add an alias for a zone.");
        _city = Pair("-c", "Add a city and its zone.");
        _zone = this.Text("-t", "zone", "Add a POSIX zone, such as IST-5:30.");
        _delete = this.Text("-d", "name", "Delete an entry that was added, unless a job uses it.");
        _query = this.Text("-q", "pattern", "List the entries that match, in any case; % is any text and _ any letter.");
        _list = this.Switch("-l", "List all entries.");
        _format = this.With(new FormatOption());
        SetAction(parsed => new Option[] { _alias, _city, _zone, _delete, _query, _list }.Any(parsed.Has)
            ? caller.Use(null, session => Run(session, parsed))
            : throw new CommandException("give one of -a, -c, -t, -d, -q and -l, as in 'autotimezone -q London'"));
    }

    private Option<string[]> Pair(string flag, string description) => this.With(new Option<string[]>(flag)
    {
        HelpName = "name zone",
        Description = description,
        Arity = new(2, 2),
        AllowMultipleArgumentsPerToken = true,
    });

    private int Run(Session session, ParseResult parsed)
    {
        if (parsed.GetValue(_zone) is { } posix) Save(new(posix, TimeZoneKind.Zone, posix));
        if (parsed.GetValue(_alias) is [var name, var meaning]) Save(new(name, TimeZoneKind.Alias, meaning));
        if (parsed.GetValue(_city) is [var place, var itsZone]) Save(new(place, TimeZoneKind.City, itsZone));
        if (parsed.GetValue(_delete) is { } toDelete) session.DeleteZoneAsync(toDelete).GetAwaiter().GetResult();
        if (parsed.Has(_query) || parsed.Has(_list)) List(session, parsed.GetValue(_query) ?? "%", _format.IsJson(parsed));
        return 0;

        void Save(TimeZoneEntry entry) => session.SaveZoneAsync(entry).GetAwaiter().GetResult();
    }

    private void List(Session session, string pattern, bool asJson)
    {
        var wildcards = pattern.Replace('%', '*').Replace('_', '?');
        var rows = session.Query(Zones.Entries).Concat(TimeZones.BuiltIn)
            .DistinctBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase)
            .Where(entry => FileSystemName.MatchesSimpleExpression(wildcards, entry.Name))
            .OrderBy(entry => entry.Name, StringComparer.OrdinalIgnoreCase)
            .Select(entry => new Row(entry.Name, entry.Kind.ToString(), entry.Zone))
            .ToList();
        if (rows.Count == 0) throw new CommandException($"no entry matches {MessageText.Quote(pattern)}");
        new Table(_caller.Output, asJson).Write(
            rows, '-', new("Entry", 32, row => row.Entry), new("Type", 6, row => row.Type), new("Zone", 32, row => row.Zone));
    }

    private sealed record Row(string Entry, string Type, string Zone);
}
