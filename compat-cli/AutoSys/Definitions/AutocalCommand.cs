using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

internal sealed class AutocalCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly Option<string> _import, _export, _standard, _extended, _cycle;
    private readonly Option<bool> _delete;

    public AutocalCommand(Caller caller)
        : base(
            "autocal_asc", "Import, export and delete calendars; without flags, add, delete and print dates in a dialogue.",
            "autocal_asc -I calendars.txt", "autocal_asc -s ALL -E standard.txt", "autocal_asc --delete -s holidays")
    {
        _caller = caller;
        _import = this.Text("-I", "file", "Import calendars and cycles; - is standard input.");
        this.Switch("-F", "Has no meaning here: an import always replaces calendars of the same names.");
        _export = this.Text("-E", "file", "Export those that -s, -e and -c name, or else all; - is standard output.");
        _standard = this.Text("-s", "calendar", "Standard calendars, by name, ALL or pattern.");
        _extended = this.Text("-e", "calendar", "Extended calendars, by name, ALL or pattern.");
        _cycle = this.Text("-c", "cycle", "Cycles, by name, ALL or pattern.");
        _delete = this.Switch("--delete", "Delete those that -s, -e and -c name, unless one is in use.");
        SetAction(parsed =>
        {
            if (new Option[] { _import, _export, _delete }.Count(parsed.Has) > 1)
                throw new CommandException("give only one of -I, -E and --delete");
            if (parsed.Has(_delete) && !Selects(parsed)) throw new CommandException("say what to delete with -s, -e or -c");
            if (parsed.Has(_import) && Selects(parsed))
                throw new CommandException("-I imports the whole file, so -s, -e and -c have no meaning with it");
            return caller.Use(null, session => Run(session, parsed) ? 0 : 1);
        });
    }

    private bool Selects(ParseResult parsed) => new[] { _standard, _extended, _cycle }.Any(parsed.Has);

    private bool Run(Session session, ParseResult parsed)
    {
        if (parsed.GetValue(_import) is { } path) return Import(session, InputFile.Read(path));
        if (!parsed.Has(_export) && !Selects(parsed)) return RunDialogue(session);

        var definitions = session.Read(sql => Selected(sql, parsed));
        if (parsed.Has(_delete))
        {
            session.DeleteCalendarsAsync(definitions).GetAwaiter().GetResult();
            _caller.Output.WriteLine($"Deleted {Counted(definitions)}.");
            return true;
        }

        using var text = new StringWriter();
        CalendarFile.Write(text, definitions);
        if (parsed.GetValue(_export) is null or "-") _caller.WriteExact(text.ToString());
        else File.WriteAllText(parsed.GetRequiredValue(_export), text.ToString());
        return true;
    }

    private bool RunDialogue(Session session)
    {
        if (!Console.IsInputRedirected)
        {
            using var terminal = new StreamReader(Console.OpenStandardInput());
            return new CalendarPrompt(session, _caller, terminal, prompts: true).Run();
        }

        // A name never holds a colon, so a first line with one begins an export, not a dialogue.
        var piped = InputFile.Read("-");
        var text = piped.Text;
        if (text.TrimStart().Split('\n', 2)[0].Contains(':')) return Import(session, piped);
        using var answers = new StringReader(text);
        return new CalendarPrompt(session, _caller, answers, prompts: false).Run();
    }

    private bool Import(Session session, InputFile file)
    {
        var document = file.AsCalendars();
        var warnings = session.SaveCalendarsAsync(document.Definitions).GetAwaiter().GetResult();
        var lacking = document.Definitions.Count == 0 ? [] : Ledger.Inspect(session.Database, (processor, _) =>
            document.WithoutDates(processor.Now.InZone(processor.Zone).Date, processor.Estate).ToList());
        foreach (var problem in document.Problems.Concat(lacking)) _caller.Errors.WriteLine(Printable.Line(problem.ToString()));
        foreach (var warning in warnings) _caller.Errors.WriteLine(Printable.Line($"{file.Name}: warning: {warning}"));
        _caller.Output.WriteLine($"Imported {Counted(document.Definitions)}.");
        return ProblemReport.Errors(document.Problems) == 0;
    }

    /// <summary>Calendars that others refer to come first, as AutoSys requires on import.</summary>
    private List<CalendarDefinition> Selected(Sql sql, ParseResult parsed)
    {
        return
        [
            .. Of<StandardCalendar>(_standard, "standard calendar", Catalog.Calendars),
            .. Of<Cycle>(_cycle, "cycle", Catalog.Cycles),
            .. Of<ExtendedCalendar>(_extended, "extended calendar", Catalog.Calendars),
        ];

        List<T> Of<T>(Option<string> flag, string noun, Func<Sql, NamePattern, List<CalendarDefinition>> find)
        {
            if ((Selects(parsed) ? parsed.Pattern(flag) : NamePattern.All) is not { } names) return [];
            var found = find(sql, names).OfType<T>().ToList();
            return found.Count > 0 || names.IsAll
                ? found
                : throw new CommandException($"no {noun} matches {MessageText.Quote(names.Text)}");
        }
    }

    private static string Counted(IReadOnlyList<CalendarDefinition> definitions)
    {
        var cycles = definitions.OfType<Cycle>().Count();
        var calendars = ProblemReport.Counted(definitions.Count - cycles, "calendar");
        return cycles == 0 ? calendars : $"{calendars} and {ProblemReport.Counted(cycles, "cycle")}";
    }
}
