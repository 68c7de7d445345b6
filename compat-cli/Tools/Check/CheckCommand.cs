using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Tools.Check;

internal sealed class CheckCommand : CliCommand
{
    public CheckCommand(Caller caller)
        : base(
            "check",
            "Find the errors in JIL, and what will not run as its author expects.",
            "tjobs check examples/nightly.jil",
            "tjobs check jobs/*.jil --calendars calendars.txt --strict --ignore undefined-machine --format sarif",
            "tjobs check --live")
    {
        var estate = new EstateOptions(this, checksDates: true);
        var ignore = this.With(new Option<string[]>("--ignore")
        {
            Description = "Leave out the warnings with this code. May be repeated.",
            HelpName = "CODE",
        });
        var strict = this.Switch("--strict", "Exit 1 on a warning too.");
        var format = this.Format("text", "json", "sarif");
        SetAction(parsed =>
        {
            var ignored = (parsed.GetValue(ignore) ?? []).SelectMany(list => list.Split(',')).ToHashSet();
            var files = estate.Open(parsed, caller);
            var findings = files.Check();
            var codes = Advice.Codes.Union(findings.Select(finding => finding.Problem.Code));
            if (ignored.Except(codes).FirstOrDefault() is { } typo)
                throw new CommandException(
                    $"--ignore: there is no code {MessageText.Quote(typo)}{MessageText.Suggestion(typo, codes)}");
            findings.RemoveAll(finding => finding.Problem.Severity == Severity.Warning && ignored.Contains(finding.Problem.Code));

            if (parsed.GetValue(format) == "sarif") JsonReport.WriteOne(caller.Output, Sarif.Of(findings));
            else if (parsed.GetValue(format) == "json") ProblemReport.WriteJson(caller.Output, files, findings);
            else ProblemReport.WriteText(caller.Output, files, findings);
            return findings.Any(finding => parsed.GetValue(strict) || finding.Problem.Severity == Severity.Error) ? 1 : 0;
        });
    }
}
