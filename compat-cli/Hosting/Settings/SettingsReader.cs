using System.Globalization;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Cli.Hosting.Settings;

/// <summary>Reads a config file's values by type, and keeps track of the keys that nothing has asked for.</summary>
internal sealed class SettingsReader(SettingsFile file)
{
    private const int MaxSignal = 64;

    private readonly List<Setting> _unread = [.. file.Settings];

    public Setting? FirstUnread => _unread.FirstOrDefault();

    public Setting? Take(string key)
    {
        var setting = _unread.Find(each => each.Key.Equals(key, StringComparison.OrdinalIgnoreCase));
        return setting is not null && _unread.Remove(setting) ? setting : null;
    }

    public int Number(string key, int defaultValue, int min = 0, int max = 1_000_000) => Take(key) is { } setting
        ? Parse(setting.Value, min, max)
            ?? throw setting.Mistake($"must be a whole number from {min} to {max}, not '{setting.Value}'")
        : defaultValue;

    public int[]? Signals(string key) => Take(key) is { } setting
        ? Array.ConvertAll(setting.Value.Split(','), signal => Parse(signal, 1, MaxSignal)
            ?? throw setting.Mistake($"must be signal numbers with commas between, such as 2,9, not '{setting.Value}'"))
        : null;

    public bool? Switch(string key) => Take(key) is not { } setting ? null : setting.Value.ToLowerInvariant() switch
    {
        "1" or "y" or "yes" or "true" => true,
        "0" or "n" or "no" or "false" => false,
        _ => throw setting.Mistake($"must be 1 or 0, not '{setting.Value}'"),
    };

    public string? Zone(string key) => Take(key) is not { } setting ? null
        : TimeZones.Find(setting.Value) is not null ? setting.Value
        : throw setting.Mistake($"must be a time zone, such as Europe/London, not '{setting.Value}'");

    private static int? Parse(string text, int min, int max) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= min && number <= max ? number : null;
}
