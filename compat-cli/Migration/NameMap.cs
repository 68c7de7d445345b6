using System.CommandLine;
using Temporal.Jobs.Cli.Migration.Readers;
using Temporal.Jobs.Cli.Offline;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Migration;

/// <summary>
/// Gives machines and owners their new names as JIL is loaded, by lines of <c>machine OLD NEW</c> and <c>owner OLD NEW</c>.
/// </summary>
internal sealed class NameMap
{
    private readonly Dictionary<string, string> _machines = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, string> _owners = [];

    public static Option<string> Option(Command command) =>
        command.Text("--map", "FILE", "Rename as its lines say: 'machine OLD NEW' and 'owner OLD NEW'.");

    public static NameMap? Read(string? path)
    {
        if (path is null) return null;
        var file = InputFile.Read(path);
        var map = new NameMap();
        foreach (var (at, line) in file.Text.Split('\n').Index())
        {
            var words =
                line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).TakeWhile(word => word[0] != '#').ToArray();
            if (words.Length == 0) continue;
            var names = words[0].ToLowerInvariant() switch { "machine" => map._machines, "owner" => map._owners, _ => null };
            if (names is null || words is not [_, var old, var renamed] || $"{old}{renamed}".IndexOfAny([',', '"', '`']) >= 0)
                throw HistoryFiles.Mistake(
                    file.Name, at + 1, $"{Wording.Quote(line)} is neither 'machine OLD NEW' nor 'owner OLD NEW'");
            if (!names.TryAdd(old, renamed) && names[old] != renamed)
                throw HistoryFiles.Mistake(file.Name, at + 1, $"{old} is mapped to {names[old]} already");
        }
        return map;
    }

    public JilDocument Apply(JilDocument document) => document with { Statements = [.. document.Statements.Select(Apply)] };

    private JilStatement Apply(JilStatement statement) => statement with
    {
        Name = statement.Subcommand.EndsWith("_machine", StringComparison.Ordinal) ? Machine(statement.Name) : statement.Name,
        Pairs = [.. statement.Pairs.Select(pair => pair with { Value = Apply(pair.Name, pair.Value) })],
    };

    private string Apply(string attribute, string value) => attribute switch
    {
        "machine" or "node_name" when !value.Contains('`') && value.Split(',', StringSplitOptions.TrimEntries) is var names
            && names.Any(_machines.ContainsKey) => string.Join(',', names.Select(Machine).Distinct()),
        "owner" => Owner(value),
        _ => value,
    };

    private string Machine(string name) => _machines.GetValueOrDefault(name, name);

    /// <summary>Unless a line names the whole of <c>user@host</c>, the user and the host are mapped each by itself.</summary>
    private string Owner(string owner)
    {
        if (_owners.TryGetValue(owner, out var whole)) return whole;
        if (owner.Split('@', 2) is not [var user, var host]) return owner;
        var renamed = _owners.GetValueOrDefault(user, user);
        return renamed.Contains('@') ? renamed : $"{renamed}@{Machine(host)}";
    }
}
