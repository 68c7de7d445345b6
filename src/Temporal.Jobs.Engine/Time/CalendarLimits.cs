using System.Globalization;

namespace Temporal.Jobs.Engine.Time;

/// <summary>Well above any real calendar, and low enough that reading one and finding its next date stay quick.</summary>
internal static class CalendarLimits
{
    public const int ConditionLength = 100_000;
    public const int Periods = 2_000;
    public const int Dates = 200_000;

    /// <summary>Null if the definition is within the limits.</summary>
    public static string? Violation(CalendarDefinition definition) => definition switch
    {
        StandardCalendar standard => OfDates(definition.Name, standard.Dates.Count),
        Cycle cycle => OfPeriods(definition.Name, cycle.Periods.Count),
        _ => OfCondition(definition.Name, ((ExtendedCalendar)definition).Condition.Lines.Sum(line => line.Length)),
    };

    /// <summary>Counts a definition's lines without parsing them, so that a huge one is refused at once.</summary>
    public static string? Violation(CalendarLine header, List<CalendarLine> body) => header.Key switch
    {
        "calendar" => OfDates(header.Value, body.Count(line => line.Key == "")),
        "cycle" => OfPeriods(header.Value, body.Count(line => line.Key == "start_date")),
        _ => OfCondition(header.Value, body.Where(line => line.Key == "condition").Sum(line => line.Value.Length)),
    };

    private static string? OfDates(string name, int count) => Beyond(name, count, "dates", Dates);

    private static string? OfPeriods(string name, int count) => Beyond(name, count, "periods", Periods);

    private static string? OfCondition(string name, int length) =>
        Beyond(name, length, "characters in its condition", ConditionLength);

    private static string? Beyond(string name, int count, string what, int limit) => count <= limit ? null : string.Create(
        CultureInfo.InvariantCulture, $"{Jil.MessageText.Quote(name)} has {count:N0} {what}, and the limit is {limit:N0}");
}
