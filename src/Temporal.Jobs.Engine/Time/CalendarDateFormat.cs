using NodaTime;
using NodaTime.Text;

namespace Temporal.Jobs.Engine.Time;

/// <summary>How a calendar file writes a day. <see cref="Read"/> gives null for a text that is no date.</summary>
internal sealed record CalendarDateFormat(string Name, Func<string, LocalDate?> Read, Func<LocalDate, string> Write)
{
    private static readonly LocalDatePattern Pattern = LocalDatePattern.CreateWithInvariantCulture("MM/dd/uuuu");

    /// <summary>The stored form. <see cref="CalendarDateText"/> also takes its short forms, and names a wrong field.</summary>
    public static CalendarDateFormat Usual { get; } =
        new("MM/DD/YYYY", text => Pattern.Parse(text) is { Success: true } read ? read.Value : null, Pattern.Format);

    public bool IsUsual => Name == Usual.Name;

    public override string ToString() => Name;
}
