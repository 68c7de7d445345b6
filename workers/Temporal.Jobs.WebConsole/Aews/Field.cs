using System.Globalization;
using System.IO.Enumeration;
using NodaTime;
using NodaTime.Text;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.ConsoleQueries;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>How a filter compares a field.</summary>
internal enum FieldKind { Text, Number, Time, JobStatus }

/// <summary>A field of a list's rows.</summary>
internal sealed record Field<T>(string Name, Func<T, object?> Value, FieldKind Kind = FieldKind.Text)
{
    /// <summary>Checks a test's value, and gives it the one spelling that rows are compared with.</summary>
    public FieldTest Resolve(FilterOperator comparison, string text) => new(Name, comparison, Kind switch
    {
        FieldKind.Text => text,
        FieldKind.Time => OffsetDateTimePattern.ExtendedIso.Parse(text.Replace(' ', '+')) is { Success: true } time
            ? $"{time.Value.ToInstant().ToUnixTimeSeconds()}"
            : throw Mistake("a time such as 2030-01-31T18:00:00Z", text),
        _ when long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var number) => $"{number}",
        FieldKind.JobStatus => $"{(int)(Codes.Parse<JobStatus>(text) ?? throw Mistake("a status's number or name", text))}",
        _ => throw Mistake("a whole number", text),
    });

    /// <summary>A field that has no value differs from everything, and is neither less nor greater.</summary>
    public bool Passes(T row, FieldTest test)
    {
        if (Value(row) is not { } value) return test.Operator == FilterOperator.NotEqual;
        if (value is string text && test.Operator is FilterOperator.Equal or FilterOperator.NotEqual)
            return IsMatch(test.Value, text) == (test.Operator == FilterOperator.Equal);
        var order = value is string ? string.CompareOrdinal((string)value, test.Value)
            : (value is Instant time ? time.ToUnixTimeSeconds() : Convert.ToInt64(value, CultureInfo.InvariantCulture))
                .CompareTo(long.Parse(test.Value, CultureInfo.InvariantCulture));
        return test.Operator switch
        {
            FilterOperator.Equal => order == 0,
            FilterOperator.NotEqual => order != 0,
            FilterOperator.Less => order < 0,
            FilterOperator.LessOrEqual => order <= 0,
            FilterOperator.Greater => order > 0,
            _ => order >= 0,
        };
    }

    private static bool IsMatch(string pattern, string text) => pattern.Length == 0 || text.Length == 0
        ? text.Length == 0 && pattern.All(letter => letter == '*')
        : FileSystemName.MatchesSimpleExpression(
            pattern.Replace(@"\", @"\\", StringComparison.Ordinal).Replace("?", @"\?", StringComparison.Ordinal), text,
            ignoreCase: false);

    private ApiException Mistake(string expected, string text) =>
        ApiException.Invalid($"the filter compares {Name} with {expected}, not {MessageText.Quote(text)}");
}
