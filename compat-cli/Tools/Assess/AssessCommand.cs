using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Tools.Assess;

internal sealed class AssessCommand : CliCommand
{
    public AssessCommand(Caller caller)
        : base(
            "assess",
            "Report what it takes to move an estate here, as one HTML page.",
            "tjobs assess export.jil --calendars calendars.txt > assessment.html",
            "tjobs assess export.jil --format json | jq '.groups[0].jobs'")
    {
        var estate = new EstateOptions(this, checksDates: true);
        var format = this.Format("html", "json");
        SetAction(parsed =>
        {
            var files = estate.Open(parsed, caller);

            // Errors normally go into the report, but if no job loaded there is nothing to report on.
            if (files.Estate.Jobs.Count == 0) files.RequireNoErrors(caller);
            var assessment = Assessor.Assess(files);
            if (parsed.GetValue(format) == "json") JsonReport.WriteOne(caller.Output, assessment);
            else new AssessmentPage(caller.Output, assessment).Write();
        });
    }
}
