using System.Globalization;
using NodaTime;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Time;

/// <summary>What was read from a calendar file. <see cref="Positions"/> has the position of each definition's name.</summary>
internal sealed record CalendarDocument(
    IReadOnlyList<CalendarDefinition> Definitions, IReadOnlyList<SourcePosition> Positions, IReadOnlyList<Problem> Problems)
{
    /// <summary>Warns of each definition that has no date from today on. <paramref name="calendars"/> holds them all.</summary>
    public IEnumerable<Problem> WithoutDates(LocalDate today, ICalendarSource calendars) =>
        from each in Definitions.Zip(Positions)
        let lack = CalendarDates.LackOfDates(each.First, today, calendars)
        where lack is not null
        select new Problem(Severity.Warning, each.Second, "calendar-without-dates", lack);
}

/// <summary>The text that <c>autocal_asc</c> imports and exports.</summary>
internal static class CalendarFile
{
    /// <summary>
    /// Reads stored text, which may be older than the <see cref="CalendarLimits"/>, so exceeding one is only a warning. A
    /// definition with an error is left out.
    /// </summary>
    public static CalendarDocument Read(string text, string fileName) =>
        Read(text, fileName, CalendarDateFormat.Usual, enforcesLimits: false);

    /// <summary>
    /// Reads a user's text: a definition that exceeds a limit is refused, and a text with no definition gets a warning.
    /// </summary>
    public static CalendarDocument ReadInput(string text, string fileName, CalendarDateFormat? format = null)
    {
        var document = Read(text, fileName, format ?? CalendarDateFormat.Usual, enforcesLimits: true);
        return document.Definitions.Count + document.Problems.Count > 0
            ? document
            : document with { Problems = [new(Severity.Warning, new(fileName, 1, 1), "empty-file", "the file has no calendar")] };
    }

    /// <summary>The problem with a name's second definition, which is only a warning if it is the same as the first.</summary>
    public static Problem Duplicate(string name, SourcePosition position, SourcePosition first, bool isSame)
    {
        var place = first.File == position.File ? $"on line {first.Line}" : $"at {first.File}:{first.Line}";
        return new(isSame ? Severity.Warning : Severity.Error, position, "duplicate-calendar",
            $"'{name}' is also {place}{(isSame ? ", word for word; it is read once" : "")}");
    }

    public static void Write(TextWriter writer, IEnumerable<CalendarDefinition> definitions, CalendarDateFormat? format = null)
    {
        format ??= CalendarDateFormat.Usual;
        foreach (var definition in definitions)
        {
            var (kind, body) = definition switch
            {
                StandardCalendar standard => ("calendar", Lines(standard, format)),
                Cycle cycle => ("cycle", Lines(cycle, format)),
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

    private static CalendarDocument Read(string text, string fileName, CalendarDateFormat format, bool enforcesLimits)
    {
        var problems = new CalendarProblems(fileName);
        var lines = CalendarLine.Split(text, problems, out var isCutShort);
        var headers = Enumerable.Range(0, lines.Count).Where(index => CalendarReader.IsHeader(lines[index])).ToList();

        // Other text above the first definition is a banner or a shell prompt.
        var stray = headers.Count == 0
            ? lines.Take(1)
            : lines.Take(headers[0]).Where(line => CalendarReader.IsContent(line, format)).Take(1);
        foreach (var line in stray)
            problems.Error(line.Start, "missing-calendar", "expected calendar:, extended_calendar: or cycle: above this line");

        List<CalendarDefinition> definitions = [];
        List<SourcePosition> positions = [];
        Dictionary<(bool IsCycle, string Name), (CalendarDefinition Definition, SourcePosition Position)> firsts = [];
        foreach (var (start, end) in headers.Zip(headers.Skip(1).Append(lines.Count)))
        {
            var (header, body, errors) = (lines[start], lines[(start + 1)..end], problems.Errors);
            var position = problems.InFile(header.At());
            var violation = CalendarLimits.Violation(header, body);
            if (violation is not null && enforcesLimits)
            {
                problems.Error(header.At(), "limit", violation);
                continue;
            }

            var definition = new CalendarReader(problems, format).Read(header, body);
            var key = (definition is Cycle, definition.Name);
            if (definition.Name != "" && !firsts.TryAdd(key, (definition, position)))
            {
                problems.Add(Duplicate(key.Name, position, firsts[key].Position, firsts[key].Definition == definition));
            }
            else if (problems.Errors == errors && !(isCutShort && end == lines.Count))
            {
                definitions.Add(definition);
                positions.Add(position);
                if (violation is not null)
                    problems.Warn(header.At(), "limit", violation);
            }
        }
        return new CalendarDocument(definitions, positions, problems.InOrder());
    }

    private static IEnumerable<string> Lines(StandardCalendar calendar, CalendarDateFormat format) =>
        calendar.Dates.Select(date =>
            format.Write(date.Date) + date.ToString(date.Second == 0 ? "' 'HH:mm" : "' 'HH:mm:ss", CultureInfo.InvariantCulture));

    private static IEnumerable<string> Lines(Cycle cycle, CalendarDateFormat format) => cycle.Periods.SelectMany(
        period => new[] { $"start_date: {format.Write(period.Start)}", $"end_date: {format.Write(period.End)}" });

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

    private static char Letter(DateAction action) => action == DateAction.Blank ? ' ' : (char)action;
}
