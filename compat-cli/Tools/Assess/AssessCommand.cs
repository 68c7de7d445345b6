using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Tools.Assess.Scripts;
using Temporal.Jobs.WebConsole.Aews;

namespace Temporal.Jobs.Cli.Tools.Assess;

internal sealed class AssessCommand : CliCommand
{
    /// <summary>Scripts are judged by the <paramref name="commands"/>, and those of the <paramref name="console"/>.</summary>
    public AssessCommand(Caller caller, IReadOnlyList<CommandEntry> commands, ICommandRunner console)
        : base(
            "assess",
            "Report what it takes to move an estate and its scripts here, as one HTML page.",
            "tjobs assess export.jil --calendars calendars.txt > assessment.html",
            "tjobs assess export.jil --format json | jq '.groups[0].jobs'",
            "tjobs assess --scripts /opt/batch --format text | grep -v ': works: '")
    {
        var estate = new EstateOptions(this, checksDates: true);
        var scripts = this.With(new Option<string[]>("--scripts")
        {
            Description = "List the AutoSys commands, tables and routes that these files use. Nothing is run. May be repeated.",
            HelpName = "DIR",
        });
        var format = this.Format("html", "json", "text");

        SetAction(parsed =>
        {
            var (scanner, folders) = (new ScriptScanner(new(commands, console)), parsed.GetValue(scripts) ?? []);
            var files = folders.Length == 0 || estate.IsGiven(parsed) ? estate.Open(parsed, caller) : null;

            // Errors normally go into the report, but if no job loaded there is nothing to report on.
            if (files?.Estate.Jobs.Count == 0) files.RequireNoErrors(caller);
            var ofJobs = scanner.InJil(files?.Estate.Results.Select(result => result.Statement) ?? []).ToList();
            var report = folders.Length == 0 ? null : scanner.Scan(folders, ofJobs);
            var assessment = files is null ? null : Assessor.Assess(files, CallDecisions.Of(ofJobs, scanner));
            Write(caller.Output, parsed.GetValue(format), assessment, report);
        });
    }

    private static void Write(TextWriter output, string? format, Assessment? assessment, ScriptReport? scripts)
    {
        switch (format)
        {
            case "json":
                JsonReport.WriteOne(
                    output, assessment is null ? new { Scripts = scripts } : assessment with { Scripts = scripts });
                break;
            case "text":
                if (assessment is not null) new AssessmentText(output).Write(assessment);
                if (scripts is not null) new AssessmentText(output).Write(scripts);
                break;
            default:
                if (assessment is null) new ScriptsSection(output, scripts!).WritePage();
                else new AssessmentPage(output, assessment with { Scripts = scripts }).Write();
                break;
        }
    }
}
