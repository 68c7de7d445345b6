using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>One setting. <c>Place</c> says where it was given, for error messages.</summary>
internal sealed record Setting(string Key, string Value, string Place)
{
    public CommandException Mistake(string cause) => new($"{Place}: {Key} {cause}");
}

/// <summary>The <c>Key=Value</c> lines of an instance's config file. Keys ignore case; a missing file has no lines.</summary>
internal sealed record SettingsFile(IReadOnlyList<Setting> Settings, IReadOnlyDictionary<string, string> Instances)
{
    private const string InstancePrefix = "Instance.";

    public static SettingsFile Read(string path) =>
        Parse(Path.Exists(path) ? TextFile.Decode(File.ReadAllBytes(path)) : "", path);

    public static SettingsFile Parse(string text, string path)
    {
        var settings = new List<Setting>();
        var instances = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        var seen = new Dictionary<string, int>(StringComparer.OrdinalIgnoreCase);
        foreach (var (index, written) in text.Split('\n').Index())
        {
            var line = WithoutComment(written).Trim();
            if (line.Length == 0)
                continue;

            // The line itself is not quoted, since it may hold a password.
            var place = $"{path}:{index + 1}";
            if (line.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, var value]
                || key.Any(IsInvalidInKey))
                throw new CommandException($"{place}: expected Key=Value");

            var setting = new Setting(key, value is ['"', .. var quoted, '"'] ? quoted : value, place);
            if (!seen.TryAdd(key, index + 1))
                throw setting.Mistake($"is already set on line {seen[key]}");

            if (!key.StartsWith(InstancePrefix, StringComparison.OrdinalIgnoreCase))
                settings.Add(setting);
            else if (setting.Value.Length > 0)
                instances[InstanceName.Check(key[InstancePrefix.Length..], place)] = setting.Value;
            else
                throw setting.Mistake("needs the URL of that instance's database");
        }

        return new(settings, instances);
    }

    public Setting? Find(string key) =>
        Settings.FirstOrDefault(setting => setting.Key.Equals(key, StringComparison.OrdinalIgnoreCase));

    private static bool IsInvalidInKey(char letter) => !char.IsAsciiLetterOrDigit(letter) && letter is not ('.' or '_');

    /// <summary>A # inside a word or inside quotes belongs to the value, as passwords need.</summary>
    private static string WithoutComment(string line)
    {
        var quoted = false;
        for (var at = 0; at < line.Length; at++)
        {
            quoted ^= line[at] == '"';
            if (line[at] == '#' && !quoted && (at == 0 || char.IsWhiteSpace(line[at - 1])))
                return line[..at];
        }

        return line;
    }
}
