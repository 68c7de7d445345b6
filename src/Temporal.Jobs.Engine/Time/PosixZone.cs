using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.TimeZones;

namespace Temporal.Jobs.Engine.Time;

/// <summary>A zone given as a TZ variable. NodaTime has no public way to build one from rules.</summary>
internal sealed partial class PosixZone : DateTimeZone
{
    private const string Abbreviation = "[a-z]{3,}|<[a-z0-9+-]{3,}>";
    private const string Clock = "[+-]?[0-9]{1,3}(:[0-5]?[0-9]){0,2}";
    private const string Day = @"J?[0-9]{1,3}|M(0?[1-9]|1[0-2])\.[1-5]\.[0-6]";
    private const int LastYear = 9998;

    private static readonly Transition UsStart = new(WeekdayOfMonth(3, 2, 0), 2 * NodaConstants.SecondsPerHour);
    private static readonly Transition UsEnd = new(WeekdayOfMonth(11, 1, 0), 2 * NodaConstants.SecondsPerHour);

    private readonly Season _standard;
    private readonly Daylight? _daylight;

    private PosixZone(string id, Season standard, Daylight? daylight) : base(
        id,
        daylight is null,
        Offset.Min(standard.Offset, (daylight?.Season ?? standard).Offset),
        Offset.Max(standard.Offset, (daylight?.Season ?? standard).Offset))
    {
        _standard = standard;
        _daylight = daylight;
    }

    public static PosixZone? Parse(string text)
    {
        var groups = Syntax().Match(text).Groups;
        if (!groups[0].Success)
            return null;

        // POSIX counts hours west of Greenwich.
        var east = -Seconds(groups["offset"].Value);
        if (ToSeason(groups["std"], east) is not { } standard)
            return null;
        if (!groups["dst"].Success)
            return new PosixZone(text, standard, null);

        var summerEast = groups["dstOffset"].Success ? -Seconds(groups["dstOffset"].Value) : east + NodaConstants.SecondsPerHour;
        var start = groups["start"].Success ? ToTransition(groups["start"].Value, groups["startTime"]) : UsStart;
        var end = groups["end"].Success ? ToTransition(groups["end"].Value, groups["endTime"]) : UsEnd;
        return ToSeason(groups["dst"], summerEast) is { } summer && start is not null && end is not null
            ? new PosixZone(text, standard, new Daylight(summer, start, end))
            : null;
    }

    public override ZoneInterval GetZoneInterval(Instant instant)
    {
        (Instant? At, Season Season) current = (null, _standard);
        Instant? end = null;
        foreach (var transition in TransitionsAround(instant.InUtc().Year).OrderBy(transition => transition.At))
        {
            if (transition.At > instant)
            {
                end = transition.At;
                break;
            }
            current = transition;
        }
        return new ZoneInterval(
            current.Season.Name, current.At, end, current.Season.Offset, current.Season.Offset - _standard.Offset);
    }

    /// <summary>Two years each way, since a transition's time of day can carry it over New Year.</summary>
    private IEnumerable<(Instant At, Season Season)> TransitionsAround(int year)
    {
        if (_daylight is null)
            yield break;
        for (var each = Math.Max(year - 2, 1); each <= Math.Min(Math.Max(year, 1) + 2, LastYear); each++)
        {
            yield return (_daylight.Start.In(each, _standard.Offset), _daylight.Season);
            yield return (_daylight.End.In(each, _daylight.Season.Offset), _standard);
        }
    }

    private static Season? ToSeason(Group name, int secondsEast) => Math.Abs(secondsEast) <= Offset.MaxValue.Seconds
        ? new Season(name.Value.Trim('<', '>'), Offset.FromSeconds(secondsEast))
        : null;

    private static Transition? ToTransition(string day, Group time)
    {
        var numbers = Numbers(day.TrimStart('J', 'j', 'M', 'm'), '.');
        Func<int, LocalDate>? date = (char.ToUpperInvariant(day[0]), numbers[0]) switch
        {
            ('M', var month) => WeekdayOfMonth(month, numbers[1], numbers[2]),
            (_, > 365) or ('J', 0) => null,
            // Year 1 has no leap day, which this form never counts.
            ('J', var n) => year => new LocalDate(1, 1, 1).PlusDays(n - 1).PlusYears(year - 1),
            (_, var n) => year => new LocalDate(year, 1, 1).PlusDays(n),
        };
        return date is null ? null : new Transition(date, Seconds(time.Success ? time.Value : "2"));
    }

    private static Func<int, LocalDate> WeekdayOfMonth(int month, int week, int day) =>
        year => LocalDate.FromYearMonthWeekAndDay(year, month, week, day == 0 ? IsoDayOfWeek.Sunday : (IsoDayOfWeek)day);

    private static int Seconds(string clock)
    {
        int[] parts = [.. Numbers(clock.TrimStart('+', '-'), ':'), 0, 0];
        return (clock[0] == '-' ? -1 : 1) * ((parts[0] * 60 + parts[1]) * 60 + parts[2]);
    }

    private static int[] Numbers(string text, char separator) =>
        Array.ConvertAll(text.Split(separator), part => int.Parse(part, CultureInfo.InvariantCulture));

    [GeneratedRegex(
        $"^(?<std>{Abbreviation})(?<offset>{Clock})((?<dst>{Abbreviation})(?<dstOffset>{Clock})?"
            + $"(,(?<start>{Day})(/(?<startTime>{Clock}))?,(?<end>{Day})(/(?<endTime>{Clock}))?)?)?$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.ExplicitCapture)]
    private static partial Regex Syntax();

    private sealed record Season(string Name, Offset Offset);

    private sealed record Daylight(Season Season, Transition Start, Transition End);

    private sealed record Transition(Func<int, LocalDate> Date, int SecondOfDay)
    {
        public Instant In(int year, Offset before) =>
            Date(year).AtMidnight().PlusSeconds(SecondOfDay).WithOffset(before).ToInstant();
    }
}
