using System.Globalization;
using System.Text.RegularExpressions;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.AutoSys.EventLog;

/// <summary>The settings LOGROLLOVER and AppendEventMessageText. The defaults are AutoSys's.</summary>
internal sealed partial record EventLogSettings
{
    private const int DefaultMegabytes = 100;

    public bool RollsAtMidnight { get; init; } = true;

    /// <summary>The size at which the file is rolled, if any.</summary>
    public long? MaxBytes { get; init; }

    /// <summary>How long rolled files are kept. Null is for ever.</summary>
    public int? PurgeDays { get; init; } = 7;

    public bool AppendsText { get; init; }

    public static EventLogSettings Read(InstanceHome home) => Read(SettingsFile.Read(home.ConfigFile).Find);

    public static EventLogSettings Read(Func<string, Setting?> find)
    {
        var (rollover, append) = (find("LOGROLLOVER"), find("AppendEventMessageText"));
        return (rollover is null ? new() : Rollover(rollover)) with
        {
            AppendsText = append?.Value.ToLowerInvariant() switch
            {
                null or "0" or "n" or "no" or "false" => false,
                "1" or "y" or "yes" or "true" => true,
                _ => throw append.Mistake($"must be 1 or 0, not '{append.Value}'"),
            },
        };
    }

    private static EventLogSettings Rollover(Setting setting)
    {
        var read = new EventLogSettings { RollsAtMidnight = false, PurgeDays = null };
        var isOff = false;
        foreach (var part in setting.Value.ToUpperInvariant().Split(','))
        {
            var groups = Part().Match(part).Groups;
            int? number = groups[2].Success ? int.Parse(groups[2].Value, CultureInfo.InvariantCulture) : null;
            isOff |= groups[1].Value == "OFF";
            read = (groups[1].Value, number) switch
            {
                ("OFF", null) => read,
                ("MIDNIGHT", null) => read with { RollsAtMidnight = true },
                ("SIZE", not 0) => read with { MaxBytes = (long)(number ?? DefaultMegabytes) << 20 },
                ("PURGE", _) => read with { PurgeDays = number > 0 ? number : null },
                _ => throw setting.Mistake(
                    $"must be OFF, or any of MIDNIGHT, SIZE(megabytes) and PURGE(days) with commas, not '{setting.Value}'"),
            };
        }

        return isOff && (read.RollsAtMidnight || read.MaxBytes is not null)
            ? throw setting.Mistake("cannot have OFF with MIDNIGHT or SIZE")
            : read;
    }

    [GeneratedRegex(@"\A\s*([A-Z]+)\s*(?:\(\s*([0-9]{1,6})?\s*\)\s*)?\z")]
    private static partial Regex Part();
}
