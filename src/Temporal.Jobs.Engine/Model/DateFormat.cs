using System.Globalization;
using NodaTime;
using NodaTime.Text;

namespace Temporal.Jobs.Engine.Model;

/// <summary>How AutoSys's commands read and print a date: MM, DD and YYYY or YY in any order, with separators or none.</summary>
internal sealed class DateFormat
{
    public const string SettingKey = "DateFormat";
    public const string Choices = "MM, DD and YYYY or YY in any order, with / - or . between, such as DD/MM/YYYY";

    /// <summary>A two-digit year up to this one is in the 2000s, and a later one in the 1900s.</summary>
    private const int LastYearOfThisCentury = 79;

    private readonly string[] _fields;
    private readonly string _separator;

    private DateFormat(string[] fields, string separator) => (_fields, _separator) = (fields, separator);

    public static DateFormat Default { get; } = new(["MM", "DD", "YYYY"], "/");

    public static DateFormat Of(EngineSettings settings) => settings.DateFormat is { } text ? Parse(text) ?? Default : Default;

    /// <summary>Null if the text is no format.</summary>
    public static DateFormat? Parse(string text)
    {
        var upper = text.ToUpperInvariant();
        var separator = upper.AsSpan().IndexOfAny("/-.") is >= 0 and var at ? upper[at..(at + 1)] : "";
        string[] fields = ["MM", "DD", upper.Contains("YYYY", StringComparison.Ordinal) ? "YYYY" : "YY"];
        var format = new DateFormat([.. fields.OrderBy(field => upper.IndexOf(field, StringComparison.Ordinal))], separator);
        return format.ToString() == upper ? format : null;
    }

    public string Write(LocalDate date) => Write(date.AtMidnight(), time: null);

    /// <summary><paramref name="time"/> is the .NET pattern of the time of day, which follows the date and a blank.</summary>
    public string Write(LocalDateTime local, string? time = "HH:mm:ss", bool withYear = true)
    {
        var date = string.Join(_separator, _fields.Where(field => withYear || field[0] != 'Y').Select(field => field switch
        {
            "MM" => field,
            _ => field.ToLowerInvariant(),
        }));
        return local.ToDateTimeUnspecified().ToString(time is null ? date : $"{date} {time}", CultureInfo.InvariantCulture);
    }

    /// <summary>Takes a year of two digits or four, and with separators a day or month of one. Null if it is no date.</summary>
    public LocalDate? Read(string text)
    {
        foreach (var year in (string[])["yy", "uuuu"])
        {
            var fields = _fields.Select(field => field switch
            {
                "MM" => _separator.Length > 0 ? "M" : "MM",
                "DD" => _separator.Length > 0 ? "d" : "dd",
                _ => year,
            });
            var pattern = LocalDatePattern
                .CreateWithInvariantCulture(string.Join(_separator.Length > 0 ? $"'{_separator}'" : "", fields))
                .WithTwoDigitYearMax(LastYearOfThisCentury);
            if (pattern.Parse(text) is { Success: true } date) return date.Value;
        }

        return null;
    }

    public override string ToString() => string.Join(_separator, _fields);
}
