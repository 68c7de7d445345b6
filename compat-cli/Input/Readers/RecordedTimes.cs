using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Input.Readers;

/// <summary>
/// Reads the times of one history file. A mistake is a <see cref="FormatException"/> whose message is fit to show.
/// </summary>
internal sealed partial class RecordedTimes(DateTimeZone zone, bool dayFirst)
{
    public const string Date = "[0-9]{1,4}[-/.][0-9]{1,2}[-/.][0-9]{1,4}";
    public const string Pattern = Date + @"\s+[0-9]{1,2}:[0-9]{2}(?::[0-9]{2})?";

    private const int LastYearOfThisCentury = 79;

    private bool _isOrderAmbiguous;
    private bool _isOrderProven;
    private string? _repeated;

    /// <summary>Notes on what had to be assumed: the order of day and month, and a time that a clock change repeats.</summary>
    public IEnumerable<string> Assumptions(bool ofOrder)
    {
        if (ofOrder && _isOrderAmbiguous && !_isOrderProven && !dayFirst)
            yield return "dates are read month first; --day-first reads them otherwise";
        if (_repeated is not null)
            yield return $"{_repeated} came twice in {zone.Id}, and is taken for the first; epoch times leave no doubt";
    }

    public Instant Read(string text, DateTimeZone? ownZone = null)
    {
        var parts = Parts().Match(text);
        if (!parts.Success) throw new FormatException($"{MessageText.Quote(text)} is not a time such as 2026-03-02 18:00:00");
        LocalDateTime local;
        try
        {
            var hour = parts.Groups["half"] is { Success: true } half && Number("hour") <= 12
                ? (Number("hour") % 12) + (half.Value is "p" or "P" ? 12 : 0)
                : Number("hour");
            local = DateOf(parts).At(new(hour, Number("minute"), Number("second")));
            if (parts.Groups["offset"].Success)
            {
                var offset = Offset.FromHoursAndMinutes(Number("hours"), Number("minutes"));
                return local.WithOffset(parts.Groups["offset"].Value[0] == '-' ? -offset : offset).ToInstant();
            }
        }
        catch (ArgumentOutOfRangeException)
        {
            var advice = !dayFirst && Number("a") is > 12 and <= 31 ? "; if days come first, give --day-first" : "";
            throw new FormatException($"there is no such time as {MessageText.Quote(text)}{advice}");
        }

        var mapping = (ownZone ?? zone).MapLocal(local);
        if (mapping.Count == 0)
            throw new FormatException($"the clocks of {mapping.Zone.Id} skipped {MessageText.Quote(text)}; is --timezone right?");
        if (mapping.Count > 1) _repeated ??= text;
        return mapping.First().ToInstant();

        int Number(string name) => NumberIn(parts, name);
    }

    private static int NumberIn(Match parts, string name) =>
        parts.Groups[name] is { Success: true } group ? int.Parse(group.ValueSpan, CultureInfo.InvariantCulture) : 0;

    private LocalDate DateOf(Match parts)
    {
        var (a, b, c) = (NumberIn(parts, "a"), NumberIn(parts, "b"), NumberIn(parts, "c"));
        if (parts.Groups["a"].Length == 4) return new(a, b, c);
        var year = parts.Groups["c"].Length > 2 ? c : c + (c <= LastYearOfThisCentury ? 2000 : 1900);
        if (parts.Groups["month"] is { Success: true } name)
        {
            var names = CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames;
            return new(
                year, Array.FindIndex(names, month => month.Equals(name.Value, StringComparison.OrdinalIgnoreCase)) + 1, a);
        }
        if (dayFirst || parts.Groups["mark"].Value == ".") return new(year, b, a);
        (_isOrderAmbiguous, _isOrderProven) = (_isOrderAmbiguous || a != b, _isOrderProven || b > 12);
        return new(year, a, b);
    }

    [GeneratedRegex(
        """
        ^(?<a>[0-9]{1,4}) (?<mark>[-/.]) (?:(?<b>[0-9]{1,2})|(?<month>[a-z]{3})) [-/.] (?<c>[0-9]{1,4}) (?:T|\s+)
        (?<hour>[0-9]{1,2}) : (?<minute>[0-9]{2}) (?: : (?<second>[0-9]{2}) (?:[.,][0-9]+)? )? (?:\s*(?<half>[ap])m)?
        \s* (?<offset> Z | UTC | GMT | [-+](?<hours>[0-9]{2}) (?: :? (?<minutes>[0-9]{2}))? )? $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase)]
    private static partial Regex Parts();
}
