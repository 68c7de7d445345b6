using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Jil.Vocabulary;

/// <summary>Each kind accepts exactly what <see cref="Values"/> and <see cref="ListValues"/> can read.</summary>
internal static class ValueKinds
{
    private const string NameRule = "letters, digits and _ . - # @";
    private const string ResourcesForm = "requests such as (name, QUANTITY=1, FREE=A), joined by AND";

    public static ValueKind Command { get; } = new(Layout.Command, _ => null);
    public static ValueKind Path { get; } = new(Layout.Path, _ => null);
    public static ValueKind Prose { get; } = new(Layout.Prose, _ => null);
    public static ValueKind Text { get; } = new(Layout.Text, _ => null);

    public static ValueKind Blob { get; } =
        new(Layout.Text, text => BlobText.ErrorIn(text) is { } error ? new ValueError(error) : null);

    public static ValueKind UserTypeName { get; } = One("one digit", text => text is [>= '0' and <= '9']);

    /// <summary>Anything but what looks like a second pair with a misspelt name.</summary>
    public static ValueKind Label { get; } = One("a single value", text => Values.KeyWithin(text) is null);

    public static ValueKind Name { get; } = One($"a name of up to {JilLimits.NameLength} {NameRule}", Values.IsName);
    public static ValueKind MachineName { get; } = One($"a machine's name, of {NameRule}", Values.IsMachineName);

    public static ValueKind Toggle { get; } =
        One("one of 1, 0, y, n, yes, no", text => Values.Toggle(text) is not null) with { EndsAtHash = true };

    public static ValueKind Count { get; } = Number(0, int.MaxValue);
    public static ValueKind Minutes { get; } = Number(0, Values.MaxPeriod);

    public static ValueKind Period { get; } = One(
        $"up to {Values.MaxPeriod} minutes, or a number with S, M, H or D, such as 30S",
        text => Values.Seconds(text) is not null) with
    { EndsAtHash = true };

    public static ValueKind Fraction { get; } =
        One($"a number from 0 to {Values.MaxPeriod}", text => Values.Fraction(text) is not null) with { EndsAtHash = true };

    public static ValueKind Condition { get; } = new(Layout.List, ConditionReader.Check);

    public static ValueKind Days { get; } =
        Many("a day: mo, tu, we, th, fr, sa, su or all", item => Values.Days(item) is not null);
    public static ValueKind Times { get; } = Many("a time from 00:00 to 23:59", item => Values.Time(item) is not null);
    public static ValueKind MinutesOfHour { get; } = Many("a minute from 0 to 59", item => Values.Integer(item) is >= 0 and < 60);
    public static ValueKind Deadlines { get; } =
        Many("a time up to 71:59, or +minutes", item => Values.Deadline(item) is not null);
    public static ValueKind ExitCodes { get; } =
        Many("an exit code or a range such as 10-14", item => Values.ExitCodes(item) is not null);
    public static ValueKind AlarmTypes { get; } = new(Layout.List, text => CheckNames(text, "the name of an alarm"));

    public static ValueKind Permissions { get; } =
        Many("one of gx, ge, wx, we, mx, me", item => item.ToLowerInvariant() is ['g' or 'w' or 'm', 'x' or 'e']);

    public static ValueKind Machines { get; } =
        new(Layout.List, text => Values.Chooser(text) is null ? CheckNames(text, "a machine's name") : null);

    public static ValueKind Window { get; } =
        One("a window such as \"23:00-02:00\"", text => Values.Window(text) is not null) with { Layout = Layout.List };

    public static ValueKind SpaceChecks { get; } =
        One("pairs of a path and its kilobytes", text => ListValues.SpaceChecks(text) is not null) with { Layout = Layout.List };

    public static ValueKind Resources { get; } =
        One(ResourcesForm, text => ListValues.Resources(text) is not null) with { Layout = Layout.List };

    public static ValueKind Variables { get; } =
        One("NAME=value", text => ListValues.Variables(text) is not null) with { Layout = Layout.Text };

    public static ValueKind DateAndTime { get; } = One("a time such as \"12/31/2026 14:00\"", Values.IsDateAndTime);

    public static ValueKind Number(long lowest, long highest)
    {
        return One($"a whole number from {lowest} to {highest}", IsInRange) with { EndsAtHash = true };

        bool IsInRange(string text) => Values.Integer(text) is { } number && number >= lowest && number <= highest;
    }

    public static ValueKind OneOf(params string[] choices) => new(
        Layout.Word,
        text => choices.Contains(text, StringComparer.OrdinalIgnoreCase) ? null : new ValueError(
            $"{MessageText.Quote(text)} is not one of {string.Join(", ", choices)}{MessageText.Suggestion(text, choices)}"));

    private static ValueKind One(string expected, Func<string, bool> accepts) =>
        new(Layout.Word, text => accepts(text) ? null : new ValueError($"{MessageText.Quote(text)} is not {expected}"));

    private static ValueKind Many(string expected, Func<string, bool> accepts) =>
        new(Layout.List, text => CheckItems(text, expected, accepts));

    // Any word is a valid name, so unless commas are required, a following line that lacks its colon would be read as more names.
    private static ValueError? CheckNames(string text, string expected)
    {
        var items = ListValues.Items(text);
        var loose = items.Zip(items.Skip(1))
            .FirstOrDefault(pair => !text.AsSpan(pair.First.Offset..pair.Second.Offset).Contains(','));
        return loose.Second is { } item
            ? new ValueError($"{MessageText.Quote(item.Text)} needs a comma before it, or a colon after it", item.Offset)
            : CheckItems(text, expected, Values.IsMachineName);
    }

    private static ValueError? CheckItems(string text, string expected, Func<string, bool> accepts)
    {
        var items = ListValues.Items(text);
        if (items.Count == 0)
            return new ValueError($"{MessageText.Quote(text)} is not {expected}");
        return items.FirstOrDefault(item => !accepts(item.Text)) is { } bad
            ? new ValueError($"{MessageText.Quote(bad.Text)} is not {expected}", bad.Offset)
            : null;
    }
}
