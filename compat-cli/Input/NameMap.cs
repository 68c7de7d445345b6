using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input.Readers;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Input;

/// <summary>
/// Gives machines and owners their new names as JIL is loaded, by lines of <c>machine OLD NEW</c> and <c>owner OLD NEW</c>.
/// </summary>
internal sealed class NameMap(InputFile file)
{
    private readonly Dictionary<string, Mapping> _machines = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<string, Mapping> _owners = [];
    private readonly HashSet<Mapping> _used = [];

    public InputFile File => file;

    public static Option<string> Option(Command command) =>
        command.Text("--map", "FILE", "Rename as its lines say: 'machine OLD NEW' and 'owner OLD NEW'.");

    public static NameMap? Read(string? path)
    {
        if (path is null) return null;
        var file = InputFile.Read(path);
        var map = new NameMap(file);
        foreach (var (at, line) in file.Text.Split('\n').Index())
        {
            var words =
                line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).TakeWhile(word => word[0] != '#').ToArray();
            if (words.Length == 0) continue;
            var kind = words[0].ToLowerInvariant();
            var names = kind switch { "machine" => map._machines, "owner" => map._owners, _ => null };
            if (names is null || words is not [_, var old, var renamed] || $"{old}{renamed}".IndexOfAny([',', '"', '`']) >= 0)
                throw HistoryFiles.Mistake(
                    file.Name, at + 1, $"{MessageText.Quote(line)} is neither 'machine OLD NEW' nor 'owner OLD NEW'");
            if (!names.TryAdd(old, new(kind, old, renamed, at + 1)) && names[old].New != renamed)
                throw HistoryFiles.Mistake(file.Name, at + 1, $"{old} is mapped to {names[old].New} already");
        }
        return map;
    }

    public JilDocument Apply(JilDocument document) => document with { Statements = [.. document.Statements.Select(Apply)] };

    /// <summary>
    /// Call once all JIL is read. A line that has renamed nothing by then may have left jobs with their old names.
    /// </summary>
    public IEnumerable<Problem> Warnings()
    {
        if (_machines.Count + _owners.Count == 0) yield return Warning(1, "empty-file", "the file has no line that renames");
        if (TextFile.FirstGarbled(file.Bytes.Span, file.Text) is { } garbled)
        {
            yield return Warning(file.Text.AsSpan(0, garbled).Count('\n') + 1, "mixed-encoding",
                "this looks like UTF-8, but other bytes are not, so the file was read as Windows-1252");
        }
        foreach (var (kind, old, _, line) in _machines.Values.Concat(_owners.Values).Except(_used).OrderBy(each => each.Line))
            yield return Warning(line, "unused-mapping", $"this line matches no {kind} {MessageText.Quote(old)} in the JIL");

        Problem Warning(int line, string code, string message) => new(Severity.Warning, new(file.Name, line, 1), code, message);
    }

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

    private string Machine(string name) => Renamed(_machines, name) ?? name;

    /// <summary>Unless a line names the whole of <c>user@host</c>, the user and the host are mapped each by itself.</summary>
    private string Owner(string owner)
    {
        if (Renamed(_owners, owner) is { } whole) return whole;
        if (owner.Split('@', 2) is not [var user, var host]) return owner;
        var renamed = Renamed(_owners, user) ?? user;
        return renamed.Contains('@') ? renamed : $"{renamed}@{Machine(host)}";
    }

    private string? Renamed(Dictionary<string, Mapping> names, string old)
    {
        if (!names.TryGetValue(old, out var mapping)) return null;
        _used.Add(mapping);
        return mapping.New;
    }

    private sealed record Mapping(string Kind, string Old, string New, int Line);
}
