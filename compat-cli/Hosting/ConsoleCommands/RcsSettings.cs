using System.Globalization;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Hosting.ConsoleCommands;

/// <summary>Changes the keys of <c>asrcs_config</c> in the config file, and leaves its other lines alone.</summary>
internal sealed class RcsSettings(InstanceHome home)
{
    private const int LowestPort = 1024;

    private readonly Dictionary<string, string> _changes = new(StringComparer.OrdinalIgnoreCase);

    public string Port => Find(ConsoleSettings.PortKey)?.Value
        ?? (Ports.Kept(home, Service.Console.Name) is { } kept ? $"{kept} (chosen by the console)" : "any that is free");

    public string[] List(string key) => ConsoleSettings.List(Find(key));

    public void SetPort(string text) => _changes[ConsoleSettings.PortKey] =
        ushort.TryParse(text, CultureInfo.InvariantCulture, out var port) && port >= LowestPort
            ? $"{port}"
            : throw new CommandException($"a port is from {LowestPort} to {ushort.MaxValue}, not {MessageText.Quote(text)}");

    public void Add(string key, string entry)
    {
        if (entry.Length == 0 || entry.Any(letter => letter is ',' or '"' || char.IsControl(letter)))
            throw new CommandException("an entry cannot be empty, or hold a comma, a quote or a control character");
        ConsoleSettings.From([new(key, entry, "the entry is not added")]).Options(home.Folder);
        _changes[key] = string.Join(',', List(key).Union([entry]));
    }

    public void Remove(string key, string entry) => _changes[key] = List(key).Contains(entry)
        ? string.Join(',', List(key).Except([entry]))
        : throw new CommandException($"{MessageText.Quote(entry)} is not in {key}");

    public void Save()
    {
        home.Create();
        var path = home.ConfigFile;
        var old = File.Exists(path) ? TextFile.Decode(File.ReadAllBytes(path)).TrimEnd('\n') : "";
        var kept = old.Length == 0 ? [] : old.Split('\n').Where(line => !_changes.ContainsKey(line.Split('=')[0].Trim()));
        var added = _changes.Where(change => change.Value != "")
            .Select(change => change.Value.Contains('#') ? $"{change.Key}=\"{change.Value}\"" : $"{change.Key}={change.Value}");
        var text = string.Concat(kept.Concat(added).Select(line => line + '\n'));

        // In place, which keeps the owner and the mode: root may be doing this for the instance's user.
        if (File.Exists(path)) File.WriteAllText(path, text);
        else PrivateFile.Write(path, text);
        _changes.Clear();
    }

    private Setting? Find(string key) => _changes.TryGetValue(key, out var value)
        ? new(key, value, "")
        : SettingsFile.Read(home.ConfigFile).Settings
            .FirstOrDefault(each => each.Key.Equals(key, StringComparison.OrdinalIgnoreCase));
}
