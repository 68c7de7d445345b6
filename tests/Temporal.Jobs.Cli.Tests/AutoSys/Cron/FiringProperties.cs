using System.Globalization;
using CsCheck;
using NodaTime;

namespace Temporal.Jobs.Cli.Tests.AutoSys.Cron;

/// <summary>
/// The oracle parses nothing: each field is generated as its text together with the values that the text means.
/// </summary>
public sealed class FiringProperties
{
    private static readonly string[] MonthNames = CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedMonthNames;
    private static readonly string[] DayNames = CultureInfo.InvariantCulture.DateTimeFormat.AbbreviatedDayNames;

    private static readonly Gen<Entry> Entries = Gen.Select(
        Fields(0, 59, []), Fields(0, 23, []), Fields(1, 31, []), Fields(1, 12, MonthNames), Fields(0, 7, DayNames),
        (minute, hour, day, month, weekday) => new Entry(minute, hour, day, month, weekday));

    private static readonly Gen<(string Zone, int Minutes)> SteadyZones =
        Gen.OneOf(("UTC", 0), ("Asia/Kolkata", 330), ("Pacific/Honolulu", -600));

    [Fact]
    public void The_jil_fires_exactly_when_cron_would()
    {
        // Check.Sample's seed fixes only its first case.
        var random = new PCG(1, 2026);
        var compared = 0;
        for (var run = 0; run < 500; run++)
        {
            var (entry, (zone, offset), minutes) =
                Gen.Select(Entries, SteadyZones, Gen.Int[0, 40_000_000]).Generate(random, null, out _);
            var job = new Translated($"CRON_TZ={zone}\n{entry} true");

            // From one firing to the next, and then from moments spread over four years, to reach every kind of day.
            foreach (var (skip, count) in Enumerable.Range(0, 20).Select(leap => (leap * 105_011, leap == 0 ? 40 : 2)))
            {
                var after = new DateTime(2024, 1, 1).AddMinutes(minutes + skip);
                var expected = entry.FiringsAfter(after).Take(count).Select(ToInstant).ToList();
                Assert.True(
                    expected.SequenceEqual(job.StartsAfter(ToInstant(after)).Take(count)),
                    $"'{entry}' in {zone} after {after:s}");
                compared += expected.Count;
            }

            Instant ToInstant(DateTime local) => Instant.FromDateTimeOffset(new(local, TimeSpan.FromMinutes(offset)));
        }
        Assert.InRange(compared, 35_000, 39_000);
    }

    [Theory]
    [InlineData("@hourly", "01-01 01:00, 01-01 02:00")]
    [InlineData("@daily", "01-02 00:00, 01-03 00:00")]
    [InlineData("@midnight", "01-02 00:00, 01-03 00:00")]
    [InlineData("@weekly", "01-04 00:00, 01-11 00:00")]
    [InlineData("@monthly", "02-01 00:00, 03-01 00:00")]
    [InlineData("* * * * *", "01-01 00:01, 01-01 00:02")]
    [InlineData("0 0 13 * fri", "01-02 00:00, 01-09 00:00, 01-13 00:00")]
    [InlineData("0 0 */2 * fri", "01-09 00:00, 01-23 00:00")]
    [InlineData("0 0 1-31 * fri", "01-02 00:00, 01-03 00:00")]
    public void Nicknames_and_the_two_day_fields_mean_what_they_do_to_cron(string schedule, string starts) =>
        AssertStarts($"{schedule} true", Instant.FromUtc(2026, 1, 1, 0, 0), starts);

    [Theory]
    [InlineData("30 2 * * *", 3, 8, "03-08 07:00:30, 03-09 06:30")]
    [InlineData("15,45 2 * * *", 3, 8, "03-08 07:00:15, 03-09 06:15")]
    [InlineData("30 * * * *", 3, 8, "03-08 05:30, 03-08 06:30, 03-08 07:30")]
    [InlineData("30 1 * * *", 11, 1, "11-01 06:30, 11-02 06:30")]
    [InlineData("30 * * * *", 11, 1, "11-01 05:30, 11-01 06:30, 11-01 07:30")]
    public void A_change_of_the_clocks_has_the_documented_effect(string schedule, int month, int day, string starts) =>
        AssertStarts($"CRON_TZ=America/New_York\n{schedule} true", Instant.FromUtc(2026, month, day, 5, 0), starts);

    [Theory]
    [InlineData("@yearly", 2027, 1, 1)]
    [InlineData("0 0 29 2 *", 2028, 2, 29)]
    public void A_calendar_never_runs_out(string schedule, int year, int month, int day)
    {
        var starts = new Translated($"{schedule} true").StartsAfter(Instant.FromUtc(2026, 1, 1, 0, 0)).Take(30).ToList();

        Assert.Equal((Instant.FromUtc(year, month, day, 0, 0), 30), (starts[0], starts.Count));
    }

    private static void AssertStarts(string crontab, Instant after, string starts) => Assert.Equal(
        starts.Split(", "),
        new Translated(crontab).StartsAfter(after).Take(starts.Split(", ").Length).Select(
            start => start.ToString(start.InUtc().Second == 0 ? "MM-dd HH:mm" : "MM-dd HH:mm:ss", CultureInfo.InvariantCulture)));

    private static Gen<Field> Fields(int first, int last, string[] names)
    {
        var values =
            from value in Gen.Int[first, last]
            from style in Gen.Int[0, 3]
            let name = names.ElementAtOrDefault(value - first) ?? $"{value}"
            let spellings = new[] { name, name.ToLowerInvariant(), $"{value:00}", $"{value}" }
            select (Value: value, Text: spellings[style]);
        var steps = Gen.OneOf(Gen.Int[1, 4], Gen.Int[1, last + 5]);
        var ranges = Gen.Select(values, values, (a, b) => a.Value <= b.Value ? (From: a, To: b) : (From: b, To: a));
        var items = Gen.OneOf(
            values.Select(one => new Field(one.Text, [one.Value])),
            ranges.Select(range => new Field($"{range.From.Text}-{range.To.Text}", Count(range.From.Value, range.To.Value, 1))),
            ranges.Select(steps, (range, step) =>
                new Field($"{range.From.Text}-{range.To.Text}/{step}", Count(range.From.Value, range.To.Value, step))),
            steps.Select(step => new Field($"*/{step}", Count(first, last, step))));
        return Gen.Frequency(
            (3, Gen.Const(new Field("*", Count(first, last, 1)))),
            (1, Gen.Const(new Field($"{first}-{last}", Count(first, last, 1)))),
            (6, items.Array[1, 3].Select(
                list => new Field(string.Join(',', list.Select(item => item.Text)), [.. list.SelectMany(item => item.Values)]))));
    }

    private static SortedSet<int> Count(int from, int to, int step) =>
        [.. Enumerable.Range(from, to - from + 1).Where(value => (value - from) % step == 0)];

    private sealed record Field(string Text, SortedSet<int> Values);

    private sealed record Entry(Field Minute, Field Hour, Field Day, Field Month, Field Weekday)
    {
        public override string ToString() => $"{Minute.Text} {Hour.Text} {Day.Text} {Month.Text} {Weekday.Text}";

        public IEnumerable<DateTime> FiringsAfter(DateTime after)
        {
            for (var (date, lastHit) = (after.Date, after.Date); date.Year <= lastHit.Year + 40; date = date.AddDays(1))
            {
                var byDay = Day.Values.Contains(date.Day);
                var byWeekday = Weekday.Values.Any(value => value % 7 == (int)date.DayOfWeek);
                var needsBoth = Day.Text.StartsWith('*') || Weekday.Text.StartsWith('*');
                if (!Month.Values.Contains(date.Month) || !(needsBoth ? byDay && byWeekday : byDay || byWeekday)) continue;
                lastHit = date;
                var times = Hour.Values.SelectMany(hour => Minute.Values.Select(minute => date.AddMinutes(hour * 60 + minute)));
                foreach (var time in times.Where(time => time > after)) yield return time;
            }
        }
    }
}
