using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

internal sealed class AutocalCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly Option<string> _import, _export, _standard, _extended, _cycle, _dateFormat;
    private readonly Option<bool> _force, _delete, _deleteByName, _list, _listStandard, _listExtended, _listCycles;
    private readonly FormatOption _format;

    public AutocalCommand(Caller caller)
        : base(
            "autocal_asc", "Import, export, list and delete calendars; without flags, edit them in a dialogue.",
            "autocal_asc -I calendars.txt -F", "autocal_asc -s ALL -E standard.txt", "autocal_asc -l",
            "autocal_asc -D -s holidays")
    {
        _caller = caller;
        _import = this.Text("-I", "file", "Import calendars and cycles; - is standard input.");
        _force = this.Switch("-F", "Replace calendars of the same names. With AutoSysRelease 4.5, an import always does.");
        _export = this.Text("-E", "file", "Export those that -s, -e and -c name, or else all; - is standard output.");
        _dateFormat = this.Text("-f", "format", "The file's dates, such as YYYY/MM/DD; by default, the setting DateFormat.");
        _standard = this.Text("-s", "calendar", "Standard calendars, by name, ALL or pattern.");
        _extended = this.Text("-e", "calendar", "Extended calendars, by name, ALL or pattern.");
        _cycle = this.Text("-c", "cycle", "Cycles, by name, ALL or pattern.");
        _deleteByName = this.Switch("-D", "Delete those that -s, -e and -c name, unless one is in use.");
        _delete = this.Switch("--delete", "As -D, but _ in a name that does not exist is any letter.");
        _list = this.Switch("-l", "List names, types and descriptions: all, or those that -s, -e and -c name.");
        _listStandard = this.Switch("-ls", "List the standard calendars.");
        _listExtended = this.Switch("-le", "List the extended calendars.");
        _listCycles = this.Switch("-lc", "List the cycles.");
        _format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            Check(parsed);
            return caller.Use(null, session => Run(session, parsed) ? 0 : 1);
        });
    }

    public override void Check(ParseResult parsed)
    {
        var actions = new[] { parsed.Has(_import), parsed.Has(_export), Deletes(parsed) }.Count(given => given);
        if (actions > 1) throw new CommandException("give only one of -I, -E and --delete");
        if (actions > 0 && Lists(parsed)) throw new CommandException("-l goes with none of -I, -E and -D");
        if (Deletes(parsed) && !Selects(parsed)) throw new CommandException("say what to delete with -s, -e or -c");
        if (parsed.Has(_import) && Selects(parsed))
            throw new CommandException("-I imports the whole file, so -s, -e and -c have no meaning with it");
        if (_format.IsJson(parsed) && !Lists(parsed)) throw new CommandException("--format json goes only with -l");
        if (parsed.GetValue(_dateFormat) is { } format && DateFormat.Parse(format) is null)
            throw new CommandException($"-f takes {DateFormat.Choices}, not {MessageText.Quote(format)}");
    }

    private bool Selects(ParseResult parsed) => new[] { _standard, _extended, _cycle }.Any(parsed.Has);

    private bool Lists(ParseResult parsed) => new[] { _list, _listStandard, _listExtended, _listCycles }.Any(parsed.Has);

    private bool Deletes(ParseResult parsed) => parsed.Has(_delete) || parsed.Has(_deleteByName);

    private bool Run(Session session, ParseResult parsed)
    {
        var settings = session.Read(ReportSettings.Read);
        if (parsed.GetValue(_dateFormat) is { } format) settings = settings with { Dates = DateFormat.Parse(format)! };
        var store = new CalendarStore(session, _caller, settings);
        var replaces = parsed.Has(_force) || !settings.Has(ReleaseDifference.ImportKeepsCalendars);
        if (parsed.GetValue(_import) is { } path) return store.Import(InputFile.Read(path), replaces);
        if (!parsed.Has(_export) && !Selects(parsed) && !Lists(parsed)) return RunDialogue(store, replaces);

        var definitions = session.Read(sql => Selected(sql, parsed));
        if (Deletes(parsed)) store.Delete(definitions);
        else if (Lists(parsed)) store.List(definitions, _format.IsJson(parsed));
        else if (parsed.GetValue(_export) is null or "-") _caller.WriteExact(store.TextOf(definitions));
        else File.WriteAllText(parsed.GetRequiredValue(_export), store.TextOf(definitions));
        return true;
    }

    private bool RunDialogue(CalendarStore store, bool replaces)
    {
        if (!Console.IsInputRedirected)
        {
            using var terminal = new StreamReader(Console.OpenStandardInput());
            return Converse(terminal, prompts: true, isMenu: store.Settings.Has(ReleaseDifference.CalendarMenu));
        }

        // A name never holds a colon, so a first line with one begins an export, not a dialogue.
        var piped = InputFile.Read("-");
        var text = piped.Text;
        var lines = text.TrimStart().Split('\n', 3, StringSplitOptions.TrimEntries);
        if (lines[0].Contains(':')) return store.Import(piped, replaces);

        // A calendar may be named 1, but then A, D or P follows.
        var startsMenu = lines is [[>= '0' and <= '9']] or [[>= '0' and <= '9'], [] or [<= '9'], ..];
        using var script = new StringReader(text);
        return Converse(script, prompts: false, isMenu: startsMenu);

        bool Converse(TextReader input, bool prompts, bool isMenu)
        {
            var answers = new CalendarAnswers(_caller, input, prompts, store.Format);
            if (isMenu) new CalendarMenu(store, answers).Run();
            else new CalendarPrompt(store, answers).Run();
            return answers.AllAccepted;
        }
    }

    /// <summary>Calendars that others refer to come first, as AutoSys requires on import.</summary>
    private List<CalendarDefinition> Selected(Sql sql, ParseResult parsed)
    {
        var takesAll = !Selects(parsed) && !new[] { _listStandard, _listExtended, _listCycles }.Any(parsed.Has);
        return
        [
            .. Of<StandardCalendar>(
                _standard, _listStandard, "standard calendar", Catalog.Calendars, Messages.NoStandardCalendar),
            .. Of<Cycle>(_cycle, _listCycles, "cycle", Catalog.Cycles, Messages.NoCycle),
            .. Of<ExtendedCalendar>(
                _extended, _listExtended, "extended calendar", Catalog.Calendars, Messages.NoExtendedCalendar),
        ];

        List<T> Of<T>(
            Option<string> flag, Option<bool> all, string noun, Func<Sql, NamePattern, List<CalendarDefinition>> find,
            Func<string, NumberedMessage> missing) where T : CalendarDefinition
        {
            if ((parsed.Pattern(flag) ?? (takesAll || parsed.Has(all) ? NamePattern.All : null)) is not { } names) return [];

            // Deleting a missing pay_day must not take pay-day.
            var isExact = parsed.Has(_deleteByName) && !names.IsPattern;
            var found = find(sql, names).OfType<T>().Where(each => !isExact || each.Name == names.Text).ToList();
            return found.Count > 0 || names.IsAll
                ? found
                : throw new CommandException($"no {noun} matches {MessageText.Quote(names.Text)}")
                {
                    Numbered = missing(names.Text),
                };
        }
    }
}
