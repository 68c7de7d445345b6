using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Tools.Assess.Scripts;
using Temporal.Jobs.Engine.Bridge;
using static Temporal.Jobs.Cli.Input.ProblemReport;

namespace Temporal.Jobs.Cli.Tools.Assess;

/// <summary>An assessment as lines for a terminal or <c>grep</c>: what needs a decision, and each use of AutoSys.</summary>
internal sealed class AssessmentText(TextWriter output)
{
    public void Write(Assessment assessment)
    {
        foreach (var decision in assessment.Decisions)
        {
            WriteLine($"{decision.Title} ({decision.Code}): {decision.Advice}");
            foreach (var each in decision.Cases)
                WriteLine($"  {string.Join(": ", new[] { each.Place, each.Job, each.Detail }.OfType<string>())}");
        }
        foreach (var (at, wave) in assessment.Waves.Index())
        {
            var counts = $"{Counted(wave.Jobs, "job")}, {wave.Crossing:N0} crossing";
            WriteLine($"Wave {at + 1} ({counts}): {wave.Command}{(NoteOn(wave) is [_, ..] note ? $"  # {note}" : "")}");
        }
        var (jobs, unchanged) = (assessment.Inventory.Jobs, assessment.Inventory.RunUnchanged);
        WriteLine($"{Counted(jobs, "job")}: {unchanged:N0} run unchanged, {jobs - unchanged:N0} need a decision. "
            + $"{Counted(assessment.Agents.Count, "agent")} to install, {Counted(assessment.Groups.Count, "separate group")}.");
    }

    public void Write(ScriptReport report)
    {
        foreach (var use in report.Uses)
        {
            var (job, reason) = (use.Job is null ? "" : $" (job {use.Job})", use.Reason is null ? "" : $" -- {use.Reason}");
            WriteLine($"{use.File}:{use.Line}: {Word(use.Verdict)}: {Word(use.Kind)} {use.Text}{job}{reason}");
        }
        foreach (var file in report.NotRead) WriteLine($"{file.File}: not read: {file.Reason}");
        WriteLine($"{Counted(report.FilesRead, "file")} read, {report.NotRead.Count:N0} not. "
            + $"{Counted(report.Uses.Count, "use")} of AutoSys: {Count(Verdict.Works):N0} work, "
            + $"{Count(Verdict.Fails):N0} fail, {Count(Verdict.Unknown):N0} cannot be told.");

        int Count(Verdict verdict) => report.Uses.Count(use => use.Verdict == verdict);
    }

    public static string NoteOn(Wave wave) => (
        (wave.TiedBy.Count > 0 ? $"These move together because of {PageWriter.Some(wave.TiedBy)}." : "")
        + (wave.Unmovable.Count > 0 ? $" {PageWriter.Some(wave.Unmovable)} cannot run here." : "")).Trim();

    public static string Word(Enum value) => value.ToString().ToLowerInvariant();

    private void WriteLine(string line) => output.WriteLine(Printable.Line(line));
}
