using System.Text;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Integration.Tests.Trust;

/// <summary>Seeded events as text, field by field: a sound event with one or two fields replaced by something hostile.</summary>
internal sealed class HostileValues(Random random)
{
    public static readonly string[] NumberFields = ["priority", "signals"];

    private static readonly string[] ForAnyField =
    [
        "", " ", "\0", "a\0b", "\uD800", "a\uDC00b", "\uFFFF", "😀", "é", "\n", "\u001B[2J",
        "'; drop table job; --", "\"", "\\", "%",
        "{0}", "null", "ALL", "-1", "0", "1015", "99999", "2147483648", "1e400", "NaN", new('x', 300), new('x', 5000),
        string.Concat(Enumerable.Repeat("😀", 249)), "x" + string.Concat(Enumerable.Repeat("😀", 2100)),
    ];

    private static readonly Dictionary<string, string[]> ForField = new()
    {
        // As numbers, KILLJOB and CHANGE_STATUS combine to STOP_DEMON.
        ["event"] =
            ["KILLJOB,CHANGE_STATUS", "STARTJOB, FORCE_STARTJOB", "RELEASE_RESOURCE,KILLJOB", "EXTERNAL_DEPENDENCY", "233"],
        ["alarm"] = ["JOBFAILURE,CHASE", "chase", "504"],
        ["status"] = ["RUNNING,SUCCESS", "ON_ICE,INACTIVE", "ACTIVATED", "13"],
        ["job"] = ["nobody", "target^OTHER", "target,other", "global:X"],
        ["machine"] = ["pool", "nowhere", "m2,m1", "M2"],
        ["global"] = ["a=b", "$$X", "DELETE"],
        ["value"] = ["DELETE", "$(reboot)"],
        ["priority"] = ["2147483647", "-2147483648", "1.5"],
        ["signals"] = ["65", "-65", "1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16,17", "9,", "-2147483648"],
        ["at"] =
        [
            "0001-01-01T00:00:00Z", "0000-01-01T00:00:00+14:00", "-9998-01-01T00:00:00+14:00", "9998-12-31T23:59:59Z",
            "9999-12-31T23:59:59.9999999Z", "9999-12-31T23:59:59-18:00", "9999-12-31 23:59", "infinity",
            "02/30/2030 10:00", "24:00",
        ],
        ["id"] = [new('k', 255), string.Concat(Enumerable.Repeat("語", 200))],
        ["comment"] = [new('c', 4096)],
    };

    /// <summary>Every field with every value, so that the seed only decides what else each event holds.</summary>
    public IEnumerable<Dictionary<string, string>> Events() =>
        from field in ForField
        from value in field.Value.Concat(ForAnyField)
        select With(field.Key, value);

    /// <summary>Escapes each character, so that a lone surrogate survives. Numbers and lists of them stay unquoted.</summary>
    public static string ToJson(Dictionary<string, string> fields) => "{" + string.Join(',', fields.Select(field =>
    {
        var isBare = NumberFields.Contains(field.Key) && field.Value.Length > 0 && field.Value.All("0123456789-.,e".Contains);
        var value = !isBare ? Quote(field.Value) : field.Key == "signals" ? $"[{field.Value}]" : field.Value;
        return $"\"{field.Key}\":{value}";
    })) + "}";

    private static string Quote(string text) =>
        text.Aggregate(
                new StringBuilder("\""),
                (json, sign) => char.IsAsciiLetterOrDigit(sign) ? json.Append(sign) : json.Append($"\\u{(int)sign:x4}"))
            + "\"";

    private Dictionary<string, string> With(string field, string value)
    {
        var fields = Sound(field);
        if (random.Next(4) == 0) fields[Pick([.. ForField.Keys])] = Pick(ForAnyField);
        fields[field] = value;
        return fields;
    }

    /// <summary>Mostly an event that uses the field. None stops the scheduler or deletes the target job.</summary>
    private Dictionary<string, string> Sound(string field)
    {
        var all = EventTable.All.Where(each => each.Kind is not (EventKind.StopDemon or EventKind.DeleteJob)).ToList();
        var argument = field switch
        {
            "value" => EventArguments.Global,
            "priority" => EventArguments.QueuePriority,
            _ => Enum.TryParse<EventArguments>(field, ignoreCase: true, out var named) ? named : EventArguments.None,
        };
        var definition = Pick(
            argument != EventArguments.None && random.Next(4) > 0 ? all.FindAll(each => each.Uses(argument)) : all);
        (EventArguments Argument, string Field, string Value)[] parts =
        [
            (EventArguments.Job, "job", "target"), (EventArguments.Status, "status", "FAILURE"),
            (EventArguments.Alarm, "alarm", "CHASE"),
            (EventArguments.Comment, "comment", "hello"), (EventArguments.QueuePriority, "priority", "5"),
            (EventArguments.Signals, "signals", "15"), (EventArguments.Global, "global", "DAY"),
            (EventArguments.Global, "value", "Monday"),
            (EventArguments.Machine, "machine", "m2"),
        ];
        return parts.Where(part => definition.Requires(part.Argument)).Select(part => (part.Field, part.Value))
            .Append(("event", definition.Kind.AutoSysName())).ToDictionary();
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
