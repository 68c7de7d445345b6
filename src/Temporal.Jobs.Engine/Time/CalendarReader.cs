using System.Globalization;
using NodaTime;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Time;

/// <summary>Reads one definition, and goes on after an error so that all are reported.</summary>
internal sealed class CalendarReader(CalendarProblems problems, CalendarDateFormat format)
{
    private const int MaxAdjust = 100;
    private const int MaxNameLength = 64;

    private static readonly string[] ExtendedKeys =
        ["workday", "non_workday", "holiday", "holcal", "cyccal", "adjust", "condition"];
    private static readonly string[] CycleKeys = ["start_date", "end_date"];

    public static bool IsHeader(CalendarLine line) => line.Key is "calendar" or "extended_calendar" or "ext_calendar" or "cycle";

    public static bool IsContent(CalendarLine line, CalendarDateFormat format) => line.Key == ""
        ? CalendarDateText.LooksLikeDate(line.Value, format)
        : ExtendedKeys.Contains(line.Key) || CycleKeys.Contains(line.Key);

    public CalendarDefinition Read(CalendarLine header, List<CalendarLine> body)
    {
        var name = Name(header);
        CalendarDefinition definition = header.Key switch
        {
            "calendar" => new StandardCalendar(name, [.. Only(body, [""], "dates").Select(Date).OfType<LocalDateTime>()]),
            "cycle" => new Cycle(name, Periods(header, Only(body, CycleKeys, "start_date, end_date"))),
            _ => Extended(name, Only(body, ExtendedKeys, string.Join(", ", ExtendedKeys))),
        };
        return definition with { Description = Single(body, "description")?.Value };
    }

    private List<CalendarLine> Only(List<CalendarLine> body, string[] keys, string expected)
    {
        foreach (var line in body.Where(line => line.Key != "description" && !keys.Contains(line.Key)))
        {
            var found = MessageText.Quote(line.Key == "" ? line.Value : line.Key);
            problems.Error(line.Start, "unknown-attribute", $"{found} is out of place: expected {expected} or description");
        }
        return body.FindAll(line => keys.Contains(line.Key));
    }

    /// <summary>The key's only line. An empty value counts as absent, since exports write unset keys that way.</summary>
    private CalendarLine? Single(List<CalendarLine> body, string key)
    {
        var lines = body.FindAll(line => line.Key == key && line.Value != "");
        foreach (var line in lines.Skip(1))
            problems.Error(line.Start, "duplicate-attribute", $"{key} is already given on line {lines[0].Start.Line}");
        return lines.FirstOrDefault();
    }

    private string Name(CalendarLine line)
    {
        if (line.Value.Length is 0 or > MaxNameLength || !line.Value.All(IsNameCharacter) || line.Value[0] == '#')
            Invalid(line, $"a name of 1 to {MaxNameLength} characters without blanks, quotes or *");
        return line.Value;

        static bool IsNameCharacter(char each) => !char.IsWhiteSpace(each) && !char.IsControl(each) && each is not ('"' or '*');
    }

    private LocalDateTime? Date(CalendarLine line) => CalendarDateText.Read(line, format, problems);

    private List<CyclePeriod> Periods(CalendarLine header, List<CalendarLine> lines)
    {
        if (lines.Count == 0)
            problems.Error(header.Start, "invalid-period", "a cycle needs at least one start_date and end_date");

        List<CyclePeriod> periods = [];
        for (var index = 0; index < lines.Count; index++)
        {
            var line = lines[index];
            if (line.Key != "start_date" || lines.ElementAtOrDefault(index + 1) is not { Key: "end_date" } endLine)
            {
                problems.Error(line.Start, "invalid-period", $"{line.Key} is unpaired: write start_date, then end_date");
                continue;
            }

            index++;
            if ((Date(line)?.Date, Date(endLine)?.Date) is not ({ } start, { } end))
                continue;
            var period = new CyclePeriod(start, end);
            if (end < start && !period.Repeats)
            {
                problems.Error(endLine.At(), "invalid-period", $"end_date {endLine.Value} is before start_date {line.Value}");
                continue;
            }
            if (period.Repeats && !periods.Exists(earlier => earlier.Repeats))
            {
                problems.Warn(line.At(), "yearly-cycle",
                    $"the periods of '{header.Value}' in {CyclePeriod.EveryYear} are read as coming every year");
            }
            periods.Add(period);
        }
        return periods;
    }

    private ExtendedCalendar Extended(string name, List<CalendarLine> lines)
    {
        var (holcal, cyccal) = (Single(lines, "holcal"), Single(lines, "cyccal"));
        var calendar = new ExtendedCalendar(name)
        {
            Workdays = Workdays(Single(lines, "workday")),
            NonWorkdayAction = Action(Single(lines, "non_workday")),
            HolidayAction = Action(Single(lines, "holiday")),
            HolidayCalendar = holcal is null ? null : Name(holcal),
            CycleName = cyccal is null ? null : Name(cyccal),
            Adjust = Adjust(Single(lines, "adjust")),
            Condition = Condition(lines.FindAll(line => line.Key == "condition" && line.Value.Trim() != ""), cyccal is not null),
        };
        if (holcal?.Value == name)
            problems.Error(holcal.At(), "circular-calendar", $"'{name}' cannot be its own holiday calendar");
        return calendar;
    }

    private WorkWeek Workdays(CalendarLine? line)
    {
        var week = line is null ? WorkWeek.MondayToFriday : WorkWeek.Parse(line.Value);
        if (line is not null && week is null)
            Invalid(line, "days such as mo,tu,we, or all, or seven of X and . from Monday");
        return week ?? default;
    }

    private DateAction Action(CalendarLine? line)
    {
        var action = line?.Value is [var letter] ? (DateAction)char.ToUpperInvariant(letter) : DateAction.Blank;
        if (line is not null && (action == DateAction.Blank || !Enum.IsDefined(action)))
            Invalid(line, "O, S, N, W, P or nothing");
        return action;
    }

    private int Adjust(CalendarLine? line)
    {
        if (line is null)
            return 0;
        if (!int.TryParse(line.Value, CultureInfo.InvariantCulture, out var days) || days is < -MaxAdjust or > MaxAdjust)
            Invalid(line, $"a number of days from -{MaxAdjust} to {MaxAdjust}");
        return days;
    }

    private CalendarCondition Condition(List<CalendarLine> lines, bool hasCycle)
    {
        List<DateRule> rules = [];
        Dictionary<string, DateRule> keywords = new(StringComparer.OrdinalIgnoreCase);
        foreach (var line in lines)
        {
            void Refuse(int offset, string cause) => problems.Error(line.At(offset), "invalid-condition", cause);

            var parsed = DateRuleParser.Parse(line.Value, keywords, Refuse);
            if (!hasCycle && parsed.Any(rule => rule.NeedsCycle))
                Refuse(0, $"{MessageText.Quote(line.Value)} counts in a cycle, but cyccal names none");
            rules.AddRange(parsed);
        }
        return new CalendarCondition(lines.ConvertAll(line => line.Value.Trim()), rules);
    }

    private void Invalid(CalendarLine line, string expected) =>
        problems.Error(line.At(), "invalid-value", $"{line.Key} takes {expected}, not {MessageText.Quote(line.Value)}");
}
