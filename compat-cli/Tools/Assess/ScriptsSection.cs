using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Tools.Assess.Scripts;
using static Temporal.Jobs.Cli.Input.ProblemReport;
using static Temporal.Jobs.Cli.Tools.Assess.PageWriter;

namespace Temporal.Jobs.Cli.Tools.Assess;

/// <summary>The part of the assessment's page that lists what scripts use of AutoSys.</summary>
internal sealed class ScriptsSection(TextWriter page, ScriptReport report)
{
    private static readonly (Verdict Verdict, string Title, string Style)[] Lists =
    [
        (Verdict.Fails, "Does not work here", "bad"),
        (Verdict.Unknown, "Cannot be told", "warn"),
        (Verdict.Works, "Works here", "good"),
    ];

    private readonly PageWriter _writer = new(page);

    /// <summary>A page with nothing else, for when no JIL was given.</summary>
    public void WritePage() => HtmlPage.Write(page, "Migration assessment", Style, Write);

    public void Write()
    {
        _writer.Section("scripts", "What scripts use of AutoSys",
            $"{Counted(report.FilesRead, "file")} under {Some(report.Sources)}, read and not run. "
            + "A command line works if its flags are accepted; what a script does with the output is not judged.");
        foreach (var (verdict, title, style) in Lists)
        {
            var uses = report.Uses.Where(use => use.Verdict == verdict).ToList();
            if (uses.Count == 0) continue;
            _writer.Fold(
                Tag("b", title, style) + Tag("span", Counted(uses.Count, "use"), "muted"), verdict != Verdict.Works,
                () => _writer.Table(["Place", "Kind", "Use", "Result"], uses.Select(Row)));
        }
        if (report.Uses.Count == 0) page.WriteLine(Tag("p", "No use of AutoSys was found."));
        if (report.NotRead.Count == 0) return;
        _writer.Fold(
            Tag("b", "Not read", "warn") + Tag("span", Counted(report.NotRead.Count, "file"), "muted"),
            report.NotRead.Count <= ShortList,
            () => _writer.Table(["File", "Why"], report.NotRead.Select(file => CodeCell(file.File) + Cell(file.Reason))));
    }

    private static string Row(ScriptUse use) =>
        CodeCell($"{use.File}:{use.Line}{(use.Job is null ? "" : $" ({use.Job})")}") + Cell(AssessmentText.Word(use.Kind))
        + CodeCell(use.Text) + Cell($"{AssessmentText.Word(use.Verdict)}{(use.Reason is null ? "" : ": ")}{use.Reason}");
}
