namespace Temporal.Jobs.Cli.Input.Readers;

/// <summary>The lines of one file that were left out, by reason, so that none goes unmentioned.</summary>
internal sealed class SkippedLines
{
    private const int MaxLines = 5;

    private readonly OrderedDictionary<string, List<int>> _lines = [];

    public void Add(string what, int line) => (_lines.TryGetValue(what, out var lines) ? lines : _lines[what] = []).Add(line);

    public IEnumerable<string> Notes() =>
        _lines.Select(each => $"left out {each.Key}, at line{(each.Value.Count > 1 ? "s" : "")} "
            + string.Join(", ", each.Value.Take(MaxLines))
            + (each.Value.Count > MaxLines ? $" and {each.Value.Count - MaxLines} more" : ""));
}
