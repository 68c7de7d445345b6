using System.Globalization;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Time;

internal sealed record CalendarDocument(IReadOnlyList<CalendarDefinition> Definitions, IReadOnlyList<Problem> Problems);

/// <summary>The text that <c>autocal_asc</c> imports and exports.</summary>
internal static class CalendarFile
{
    private const string DateFormat = "MM/dd/uuuu";

    /// <summary>A definition with an error is left out.</summary>
    public static CalendarDocument Read(string text, string fileName)
    {
        var problems = new CalendarProblems(fileName);
        var lines = CalendarLine.Split(text, problems, out var isCutShort);
        var headers = Enumerable.Range(0, lines.Count).Where(index => CalendarReader.IsHeader(lines[index])).ToList();

        // Other text above the first definition is a banner or a shell prompt.
        var stray = headers.Count == 0 ? lines.Take(1) : lines.Take(headers[0]).Where(CalendarReader.IsContent).Take(1);
        foreach (var line in stray)
            problems.Error(line.Start, "missing-calendar", "expected calendar:, extended_calendar: or cycle: above this line");

        List<CalendarDefinition> definitions = [];
        Dictionary<(bool IsCycle, string Name), int> firstLines = [];
        foreach (var (start, end) in headers.Zip(headers.Skip(1).Append(lines.Count)))
        {
            var (header, errors) = (lines[start], problems.Errors);
            var definition = new CalendarReader(problems).Read(header, lines[(start + 1)..end]);
            var key = (definition is Cycle, definition.Name);
            if (definition.Name != "" && !firstLines.TryAdd(key, header.Start.Line))
                problems.Error(header.At(), "duplicate-calendar", $"'{key.Name}' is also on line {firstLines[key]}");
            if (problems.Errors == errors && !(isCutShort && end == lines.Count))
                definitions.Add(definition);
        }
        return new CalendarDocument(definitions, problems.InOrder());
    }

    public static void Write(TextWriter writer, IEnumerable<CalendarDefinition> definitions)
    {
        foreach (var definition in definitions)
        {
            var (kind, body) = definition switch
            {
                StandardCalendar standard => ("calendar", Lines(standard)),
                Cycle cycle => ("cycle", Lines(cycle)),
                _ => ("extended_calendar", Lines((ExtendedCalendar)definition)),
            };
            writer.Write($"{kind}: {definition.Name}\n");
            if (definition.Description?.ReplaceLineEndings(" ") is { Length: > 0 } description)
                writer.Write($"description: {(CalendarLine.NeedsQuotes(description) ? $"\"{description}\"" : description)}\n");
            foreach (var line in body)
                writer.Write(line.TrimEnd() + "\n");
            writer.Write('\n');
        }
    }

    private static IEnumerable<string> Lines(StandardCalendar calendar) => calendar.Dates.Select(
        date => date.ToString(DateFormat + (date.Second == 0 ? " HH:mm" : " HH:mm:ss"), CultureInfo.InvariantCulture));

    private static IEnumerable<string> Lines(Cycle cycle) => cycle.Periods.SelectMany(period => new[]
    {
        "start_date: " + period.Start.ToString(DateFormat, CultureInfo.InvariantCulture),
        "end_date: " + period.End.ToString(DateFormat, CultureInfo.InvariantCulture),
    });

    private static IEnumerable<string> Lines(ExtendedCalendar calendar) =>
    [
        $"workday: {calendar.Workdays}",
        $"non_workday: {Letter(calendar.NonWorkdayAction)}",
        $"holiday: {Letter(calendar.HolidayAction)}",
        $"holcal: {calendar.HolidayCalendar}",
        $"cyccal: {calendar.CycleName}",
        "adjust: " + calendar.Adjust.ToString(CultureInfo.InvariantCulture),
        .. calendar.Condition.Lines.DefaultIfEmpty("").Select(line => $"condition: {line}"),
    ];

    private static char Letter(DateAction action) => action == DateAction.Drop ? ' ' : (char)action;
}
