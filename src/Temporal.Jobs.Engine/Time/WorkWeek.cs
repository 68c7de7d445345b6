using NodaTime;

namespace Temporal.Jobs.Engine.Time;

/// <summary>The days of the week that are worked: one bit each, from Monday.</summary>
internal readonly record struct WorkWeek(int Bits)
{
    private static readonly IsoDayOfWeek[] Week = [.. Enum.GetValues<IsoDayOfWeek>().Where(day => day != IsoDayOfWeek.None)];

    public static WorkWeek MondayToFriday => new(0b11111);

    public bool Contains(IsoDayOfWeek day) => (Bits & Bit(day)) != 0;

    public static WorkWeek? Parse(string text)
    {
        if (text.Equals("all", StringComparison.OrdinalIgnoreCase))
            return Of(Week);
        if (text.Length == Week.Length && text.All(mark => mark is 'X' or 'x' or '.'))
            return Of(Week.Where((_, index) => text[index] != '.'));

        var days = Array.ConvertAll(text.Split([',', ' ', '\t'], StringSplitOptions.RemoveEmptyEntries), DayNamed);
        return days.Length == 0 || days.Contains(IsoDayOfWeek.None) ? null : Of(days);
    }

    public override string ToString() =>
        Bits == 0 ? "......." : string.Join(',', Week.Where(Contains).Select(day => day.ToString()[..2].ToLowerInvariant()));

    private static IsoDayOfWeek DayNamed(string name) =>
        Array.Find(Week, day => name.Length > 1 && day.ToString().StartsWith(name, StringComparison.OrdinalIgnoreCase));

    private static WorkWeek Of(IEnumerable<IsoDayOfWeek> days) => new(days.Distinct().Sum(Bit));

    private static int Bit(IsoDayOfWeek day) => 1 << ((int)day - 1);
}
