using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Input;

/// <summary>A line of a file, cut to a readable length, and the index in it that a position points at.</summary>
internal sealed record Excerpt(string Text, int Caret);

/// <summary>An estate in memory together with the text that it came from.</summary>
internal sealed class EstateFiles
{
    private const int Margin = 80;

    private readonly OrderedDictionary<string, Lazy<string[]>> _lines = [];

    public EstateFiles(IReadOnlyList<InputFile> jil, IReadOnlyList<InputFile> calendars, InstanceContext instance)
    {
        Estate = new(jil, calendars, instance.NewProcessor());
        Names = [.. jil.Select(file => file.Name)];
        foreach (var file in Estate.Files) _lines.TryAdd(file.Name, new(() => file.Text.Split('\n')));
    }

    public OfflineEstate Estate { get; }

    /// <summary>The names of the JIL files.</summary>
    public IReadOnlyList<string> Names { get; }

    public static EstateFiles Read(IEnumerable<string> jilPaths, IEnumerable<string> calendarPaths, InstanceContext instance) =>
        new([.. jilPaths.Select(InputFile.Read)], [.. calendarPaths.Select(InputFile.Read)], instance);

    /// <summary>The problems and lints, ordered by file and line.</summary>
    public List<LintFinding> Check() =>
    [
        .. from finding in LintFindings.Of(Estate.Processor, Estate.Results, Estate.Problems, LocalProfile.Read)
           let at = finding.Problem.Position
           orderby _lines.IndexOf(at.File), at.Line, at.Column
           select finding,
    ];

    public void RequireNoErrors(Caller caller) =>
        ProblemReport.StopOnErrors(Estate.Problems.Where(problem => problem.Severity == Severity.Error), caller.Errors);

    public void WarnOfInput(Caller caller) =>
        ProblemReport.StopOnErrors(Estate.Problems.Where(ProblemReport.IsAboutInput), caller.Errors);

    public Excerpt ExcerptAt(SourcePosition position)
    {
        var line = _lines[position.File].Value.ElementAtOrDefault(position.Line - 1) ?? "";
        var caret = Math.Clamp(position.Column - 1, 0, line.Length);
        var from = line.Length <= 2 * Margin ? 0 : Math.Max(0, caret - Margin);
        var to = Math.Min(line.Length, from + (2 * Margin));
        var (before, after) = (from > 0 ? "..." : "", to < line.Length ? "..." : "");

        // The cut may split a surrogate pair; going through runes turns the half into a replacement character.
        var text = string.Concat(line[from..to].EnumerateRunes());
        return new(Printable.Line(before + text + after).TrimEnd(), before.Length + caret - from);
    }
}
