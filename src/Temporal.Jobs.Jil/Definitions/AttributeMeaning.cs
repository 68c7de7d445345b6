using System.Globalization;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>Gives all spellings of a value the same text, so that definitions can be compared.</summary>
internal static class AttributeMeaning
{
    /// <summary>Null if the attribute is unset or, on a job, has its default.</summary>
    public static string? Of(string name, AttributeSet attributes, AttributeTable table)
    {
        var kind = table.Find(name)?.Kind;
        var values = attributes.All(name).Where(value => value != "").Select(value => Spelling(name, kind, value));
        var meaning = string.Join('\0', values);
        return meaning == "" || (table == JobAttributes.Table && meaning == JobDefault(name, kind, attributes)) ? null : meaning;
    }

    private static string? JobDefault(string name, ValueKind? kind, AttributeSet job) => name switch
    {
        "alarm_if_fail" => "1",
        "alarm_if_terminated" => Values.Toggle(job["alarm_if_fail"]) == false ? "0" : "1",
        "auto_delete" => "-1",
        "watch_interval" => "60",
        "watch_file_type" => "create",
        "watch_no_change" => null,
        "send_notification" => "0",
        _ => kind is { EndsAtHash: true } ? "0" : null,
    };

    private static string Spelling(string name, ValueKind? kind, string value) => kind switch
    {
        null => value,
        _ when kind == ValueKinds.Toggle || name == "send_notification" =>
            Values.Toggle(value) is { } isOn ? isOn ? "1" : "0" : value.ToLowerInvariant(),
        _ when kind == ValueKinds.Period => $"{Values.Seconds(value)}",
        { EndsAtHash: true } => Values.Integer(value)?.ToString(CultureInfo.InvariantCulture)
            ?? Values.Fraction(value)?.ToString(CultureInfo.InvariantCulture) ?? value,
        _ when kind == ValueKinds.Blob => BlobText.ValueOf(BlobText.ContentOf(value)),
        _ when kind == ValueKinds.Condition => ConditionText.Format(ConditionReader.Read(value)),
        _ when kind == ValueKinds.Days => Set(Items(value).SelectMany(item => Values.Days(item)!)),
        _ when kind == ValueKinds.MinutesOfHour => Set(Items(value).Select(Values.Integer)),
        _ when kind == ValueKinds.ExitCodes => Set(Items(value).Select(Values.ExitCodes)),
        _ when kind == ValueKinds.Permissions || kind == ValueKinds.AlarmTypes => Set(Items(value.ToLowerInvariant())),
        _ when kind == ValueKinds.Times => List(Items(value).Select(Values.Time)),
        _ when kind == ValueKinds.Deadlines => List(Items(value).Select(Values.Deadline)),
        _ when kind == ValueKinds.Window => $"{Values.Window(value)}",
        _ when kind == ValueKinds.Resources => List(ListValues.Resources(value)!),
        _ when kind == ValueKinds.SpaceChecks => List(ListValues.SpaceChecks(value)!),
        _ when kind == ValueKinds.Variables => List(ListValues.Variables(value)!),
        _ when kind == ValueKinds.Machines && Values.Chooser(value) is null => List(Items(value.ToLowerInvariant())),
        _ when name is "mode" or "job_filter" => value[..1].ToLowerInvariant(),
        _ when kind == ValueKinds.MachineName || name is "type" or "res_type" or "status" or "watch_file_type"
            or "connectionprofile_type" or "watch_file_change_type" =>
            value.ToLowerInvariant(),
        _ => value,
    };

    private static IEnumerable<string> Items(string value) => ListValues.Items(value).Select(item => item.Text);

    private static string List<T>(IEnumerable<T> items) => string.Join('\0', items);

    private static string Set<T>(IEnumerable<T> items) =>
        List(items.Select(item => $"{item}").Distinct().Order(StringComparer.Ordinal));
}
