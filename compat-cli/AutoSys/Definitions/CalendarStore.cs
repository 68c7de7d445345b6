using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

/// <summary>What the flags and the dialogues of <c>autocal_asc</c> do to an instance's calendars, and what that prints.</summary>
internal sealed class CalendarStore(Session session, Caller caller, ReportSettings settings)
{
    public ReportSettings Settings => settings;

    public CalendarDateFormat Format { get; } = new($"{settings.Dates}", settings.Dates.Read, settings.Dates.Write);

    private LocalDate Today => settings.Now.InZone(settings.Zone).Date;

    public List<T> All<T>() => session.Read(sql =>
        (typeof(T) == typeof(Cycle) ? Catalog.Cycles(sql, NamePattern.All) : Catalog.Calendars(sql, NamePattern.All))
        .OfType<T>().ToList());

    /// <summary>Standard and extended calendars share their names, so asking for either finds both.</summary>
    public CalendarDefinition? Find(string name, bool isCycle) =>
        Ledger.Inspect(session.Database, (processor, _) => Stored(processor.Estate, name, isCycle));

    /// <summary>Returns whether all was imported. Without <paramref name="replaces"/>, a name that exists is refused.</summary>
    public bool Import(InputFile file, bool replaces)
    {
        var document = CalendarFile.ReadInput(file.Text, file.Name, Format);
        List<CalendarDefinition> saved = [.. document.Definitions];
        var warnings = replaces
            ? session.SaveCalendarsAsync(saved).GetAwaiter().GetResult()
            : session.PlanAndApplyAsync((processor, _) => new()
            {
                SavedCalendars = saved = saved.FindAll(each => Stored(processor.Estate, each.Name, each is Cycle) is null),
            }).GetAwaiter().GetResult().Warnings;

        var isSaved = saved.ToHashSet(ReferenceEqualityComparer.Instance);
        var places = document.Definitions.Zip(document.Positions).ToLookup(each => isSaved.Contains(each.First));
        var imported = document with { Definitions = saved, Positions = [.. places[true].Select(each => each.Second)] };
        var lacking = saved.Count == 0 ? [] : Ledger.Inspect(
            session.Database, (processor, _) => imported.WithoutDates(Today, processor.Estate).ToList());
        foreach (var problem in document.Problems.Concat(lacking)) Tell(problem.ToString());
        foreach (var (kept, position) in places[false])
        {
            Tell((kept is Cycle ? Messages.CycleExists(kept.Name) : Messages.CalendarExists(kept.Name)).ToString());
            Tell(new Problem(Severity.Error, position, "duplicate-calendar", $"'{kept.Name}' exists; -F replaces it").ToString());
        }
        foreach (var warning in warnings) Tell($"{file.Name}: warning: {warning}");
        TellNextDates(saved);
        caller.Output.WriteLine($"Imported {Counted(saved)}.");
        return ProblemReport.Errors(document.Problems) == 0 && !places[false].Any();
    }

    /// <summary>Refuses if the stored definition is no longer <paramref name="previous"/>, which is null for a new one.</summary>
    public void Save(CalendarDefinition definition, CalendarDefinition? previous)
    {
        var answer = session.PlanAndApplyAsync((processor, _) =>
            Stored(processor.Estate, definition.Name, definition is Cycle) == previous
                ? new() { SavedCalendars = [definition] }
                : throw new JobsException($"nothing was saved: {definition.Name} has changed meanwhile"))
                    .GetAwaiter().GetResult();
        foreach (var warning in answer.Warnings) Tell($"warning: {warning}");
        TellNextDates([definition]);
    }

    public void ChangeDates(string name, List<LocalDateTime> dates, bool remove)
    {
        if (dates.Count > 0) session.ChangeDatesAsync(name, dates, remove).GetAwaiter().GetResult();
    }

    public void Delete(IReadOnlyList<CalendarDefinition> definitions)
    {
        session.DeleteCalendarsAsync(definitions).GetAwaiter().GetResult();
        caller.Output.WriteLine($"Deleted {Counted(definitions)}.");
    }

    public void List(IEnumerable<CalendarDefinition> definitions, bool asJson = false) => new Table(caller.Output, asJson).Write(
        [.. definitions.Select(each => new Row(each.Name, TypeOf(each), each.Description))],
        '_',
        new Column<Row>("Calendar Name", 64, row => row.Name),
        new("Type", 8, row => row.Type),
        new("Description", 0, row => row.Description));

    /// <summary>An extended calendar has no last date, so its next twelve months are printed.</summary>
    public void PrintDates(CalendarDefinition definition) => caller.WriteExact(TextOf(
    [
        definition is not ExtendedCalendar ? definition : Ledger.Inspect(session.Database, (processor, _) => new StandardCalendar(
            definition.Name, [.. CalendarDates.Between(definition, Today, Today.PlusYears(1).PlusDays(-1), processor.Estate)])),
    ]));

    public string TextOf(IEnumerable<CalendarDefinition> definitions)
    {
        using var text = new StringWriter();
        CalendarFile.Write(text, definitions, Format);
        return text.ToString();
    }

    private static CalendarDefinition? Stored(Estate estate, string name, bool isCycle) =>
        isCycle ? estate.Cycles[name] : estate.Calendars[name];

    private static string TypeOf(CalendarDefinition definition) =>
        definition is Cycle ? "Cycle" : definition is ExtendedCalendar ? "Extended" : "Standard";

    private static string Counted(IReadOnlyList<CalendarDefinition> definitions)
    {
        var cycles = definitions.OfType<Cycle>().Count();
        var calendars = ProblemReport.Counted(definitions.Count - cycles, "calendar");
        return cycles == 0 ? calendars : $"{calendars} and {ProblemReport.Counted(cycles, "cycle")}";
    }

    private void TellNextDates(List<CalendarDefinition> saved)
    {
        if (!saved.Exists(each => each is ExtendedCalendar)) return;
        var lines = Ledger.Inspect(session.Database, (processor, _) => (
            from calendar in saved.OfType<ExtendedCalendar>()
            let dates = CalendarDates.Next(calendar, Today, processor.Estate)
            where dates.Count > 0
            select $"The next dates of {calendar.Name}: {string.Join(", ", dates.Select(settings.Dates.Write))}").ToList());
        lines.ForEach(Tell);
    }

    private void Tell(string line) => caller.Errors.WriteLine(Printable.Line(line));

    private sealed record Row(string Name, string Type, string? Description);
}
