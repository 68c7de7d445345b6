using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Input;

/// <summary>Prints the problems found in JIL and calendar files.</summary>
internal static class ProblemReport
{
    /// <summary>
    /// A warning about a file itself, which every command that reads files prints. Other warnings are left to <c>check</c>.
    /// </summary>
    public static bool IsAboutInput(Problem problem) => IsRepeat(problem)
        || (problem.Severity == Severity.Warning
            && problem.Code is "empty-file" or "mixed-encoding" or "unused-mapping" or "calendar-without-dates");

    /// <summary>A definition that is there twice, word for word.</summary>
    public static bool IsRepeat(Problem problem) =>
        problem.Severity == Severity.Warning && problem.Code.StartsWith("duplicate-", StringComparison.Ordinal);

    public static int Errors(IEnumerable<Problem> problems) => problems.Count(problem => problem.Severity == Severity.Error);

    /// <summary>Prints the problems, by default to stderr, and ends the command if one is an error.</summary>
    public static void StopOnErrors(IEnumerable<Problem> problems, TextWriter? output = null)
    {
        var all = problems.ToList();
        foreach (var problem in all) (output ?? Console.Error).WriteLine(Printable.Line(problem.ToString()));
        if (Errors(all) is > 0 and var errors) throw new CommandException($"stopped by {Counted(errors, "error")}");
    }

    public static void WriteText(TextWriter output, EstateFiles files, IReadOnlyList<LintFinding> findings)
    {
        foreach (var (problem, fix, _) in findings)
        {
            var (excerpt, line) = (files.ExcerptAt(problem.Position), $"{problem.Position.Line,5}");
            var gutter = new string(' ', line.Length);
            output.WriteLine(Printable.Line(problem.ToString()));
            output.WriteLine($"{line} | {excerpt.Text}");
            output.WriteLine($"{gutter} | {new string(' ', excerpt.Caret)}^");
            output.WriteLine($"{gutter} = fix: {Printable.Line(fix)}");
        }
        var (jobs, errors) = (files.Estate.Jobs.Count, Errors(findings.Select(finding => finding.Problem)));
        output.WriteLine($"{Counted(jobs, "job")}, {Counted(errors, "error")}, {Counted(findings.Count - errors, "warning")}");
    }

    public static void WriteJson(TextWriter output, EstateFiles files, IReadOnlyList<LintFinding> findings) =>
        JsonReport.WriteOne(output, new
        {
            Jobs = files.Estate.Jobs.Count,
            Problems = findings.Select(finding => new
            {
                Severity = Word(finding.Problem.Severity),
                finding.Problem.Position.File,
                finding.Problem.Position.Line,
                finding.Problem.Position.Column,
                finding.Problem.Code,
                finding.Problem.Message,
                finding.Job,
                Excerpt = files.ExcerptAt(finding.Problem.Position).Text,
                finding.Fix,
            }),
        });

    public static string Word(Severity severity) => severity == Severity.Error ? "error" : "warning";

    public static string Counted(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
