using System.Globalization;
using System.Text.RegularExpressions;
using Cronos;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.AutoSys.Cron;

/// <summary>
/// One of the five time fields. Cronos parses it alone, in place of the <c>_</c> in <see cref="Frame"/>, because Cronos combines
/// the two day fields differently from cron. Only cron's syntax is passed on, since Cronos also accepts text on which cron would
/// never fire.
/// </summary>
internal sealed partial record CronField(string Name, int First, int Last, string Frame, Func<DateTime, int> Part)
{
    private static readonly DateTime SampleYear = new(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public static CronField Minute { get; } = new("minute", 0, 59, "_ 0 1 1 *", time => time.Minute);

    public static CronField Hour { get; } = new("hour", 0, 23, "0 _ 1 1 *", time => time.Hour);

    public static CronField Day { get; } = new("day of the month", 1, 31, "0 0 _ 1 *", time => time.Day);

    public static CronField Month { get; } = new("month", 1, 12, "0 0 1 _ *", time => time.Month)
    {
        Words = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"],
    };

    /// <summary>7 is read as 0.</summary>
    public static CronField Weekday { get; } = new("day of the week", 0, 7, "0 0 * 1 _", time => (int)time.DayOfWeek)
    {
        Words = ["SUN", "MON", "TUE", "WED", "THU", "FRI", "SAT"],
    };

    public string[] Words { get; private init; } = [];

    /// <summary>The values in order. A mistake is a <see cref="FormatException"/> that is fit to show.</summary>
    public int[] Read(string text)
    {
        var expression = CronExpression.Parse(
            Frame.Replace("_", string.Join(',', text.Split(',').Select(ForCronos)), StringComparison.Ordinal));
        return [.. expression.GetOccurrences(SampleYear, SampleYear.AddYears(1)).Select(Part).Distinct().Order()];
    }

    public string WordFor(int value) => Words[value - First];

    [GeneratedRegex(@"\A(?:(?<from>[0-9A-Za-z]+)|(?:\*|(?<from>[0-9A-Za-z]+)-(?<to>[0-9A-Za-z]+))(?:/(?<step>[0-9]{1,9}))?)\z")]
    private static partial Regex Item();

    private string ForCronos(string item)
    {
        if (Item().Match(item) is not { Success: true, Groups: var parts })
            throw Mistake(item, "is not *, a value or a range, with a /step only after * or a range");
        var from = parts["from"].Success ? Value(parts["from"].Value) : First;
        var to = parts["to"].Success ? Value(parts["to"].Value) : parts["from"].Success ? from : Last;
        var step = parts["step"].Success ? int.Parse(parts["step"].Value, CultureInfo.InvariantCulture) : 1;
        if (to < from) throw Mistake(item, $"runs backwards, which crons read differently; write {from}-{Last},{First}-{to}");
        if (step == 0) throw Mistake(item, "has a step of 0");

        // Cron accepts a step larger than the range, as in */60, and Cronos does not.
        return step > to - from ? $"{from}" : $"{from}-{to}/{step}";
    }

    private int Value(string text)
    {
        var named = Array.IndexOf(Words, text.ToUpperInvariant());
        if (named >= 0) return named + First;
        if (int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= First && number <= Last) return number;
        throw Mistake(text, $"is not from {First} to {Last}{(Words is [var low, .., var high] ? $", or {low} to {high}" : "")}");
    }

    private FormatException Mistake(string text, string cause) => new($"the {Name} {MessageText.Quote(text)} {cause}");
}
