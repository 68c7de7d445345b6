using System.Text.RegularExpressions;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Analysis;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Cli.Tools.Assess;

/// <summary>What keeps jobs from running here as they are, or deserves a look before they do.</summary>
internal sealed partial class Decisions(EstateFiles files)
{
    private static readonly string[] Paths = ["command", "watch_file", "profile", "std_in_file", "std_out_file", "std_err_file"];

    private readonly RuleContext _context = files.Estate.Processor.Rules();

    /// <summary>Errors first.</summary>
    public List<Decision> Find(IEnumerable<Decision> others)
    {
        Decision[] decisions =
        [
            OfJobs("windows", "Windows jobs",
                "agents run on Linux: port the command, or start it on Windows through ssh", WindowsEvidence),
            OfJobs("unsupported-type", "Job types that cannot run", "replace each with a command that does the same", job =>
                job.Type == JobType.Unsupported ? $"job_type: {job.Attributes["job_type"]}" : null),
            OfJobs("root-owner", "Jobs that run as root",
                "give each an account of its own, or start its agent as root with --allow-root, without which it is refused",
                job => job.Type is not (JobType.Box or JobType.Unsupported) && Assessor.AccountOf(job) == Assessor.Root
                    ? $"owner: {job.Owner}"
                    : null),
            OfJobs("other-instance", "Conditions on other instances",
                "move that instance too, or have its job set a global here", ExternalConditions),
            OfJobs("machine-script", "Machines chosen by a script", "install an agent on each machine that it can print", job =>
                job.MachineChooser),
            .. others,
            .. OfFindings(),
        ];
        return [.. decisions.Where(decision => decision.Cases.Count > 0).OrderBy(decision => !decision.IsError)];
    }

    private Decision OfJobs(string code, string title, string advice, Func<JobDefinition, string?> detailOf) => new(
        code, title, advice, IsError: false,
        [
            .. from job in files.Estate.Jobs
               let detail = detailOf(job.Saved)
               where detail is not null
               select new DecisionCase(job.Name, detail),
        ]);

    private IEnumerable<Decision> OfFindings() =>
        from finding in files.Check()
        where !IsReportedElsewhere(finding)
        let at = finding.Problem.Position

        // A job that the files merely repeat runs unchanged.
        let job = ProblemReport.IsRepeat(finding.Problem) ? null : finding.Job
        group new DecisionCase(job, finding.Problem.Message, $"{at.File}:{at.Line}")
            by (finding.Problem.Code, finding.Problem.Severity) into cases
        let advice = Advice.For(cases.Key.Code)
        select new Decision(cases.Key.Code, advice.Title, advice.Fix, cases.Key.Severity == Severity.Error, [.. cases]);

    /// <summary>Every machine is listed with the agents, and an unsupported job type has a decision of its own.</summary>
    private bool IsReportedElsewhere(LintFinding finding) =>
        finding.Problem is { Code: "undefined-machine", Severity: Severity.Warning }
        || (finding is { Problem.Code: "not-acted-on", Job: { } name } && _context.Jobs[name]?.Saved.Type == JobType.Unsupported);

    private string? WindowsEvidence(JobDefinition job)
    {
        if (job.Type is JobType.Box or JobType.Unsupported) return null;
        if (Array.Find(Paths, name => WindowsText().IsMatch(job.Attributes[name] ?? "")) is { } attribute)
            return $"{attribute}: {job.Attributes[attribute]}";
        if (Assessor.AccountOf(job)?.Contains('\\', StringComparison.Ordinal) == true) return $"owner: {job.Owner}";
        return job.Machines.FirstOrDefault(IsWindows) is { } machine ? $"{machine} is a Windows machine" : null;
    }

    private bool IsWindows(string machine) => _context.Estate.Machines[machine]?.Attributes is { } attributes
        && (attributes["opsys"]?.ToLowerInvariant() == "windows" || attributes["type"]?.ToLowerInvariant() is "n" or "w");

    private string? ExternalConditions(JobDefinition job) =>
        job.ConditionAtoms().OfType<JobAtom>().Where(atom => !_context.Conditions.IsLocal(atom)).ToList() is [_, ..] atoms
            ? string.Join(", ", atoms.Select(ConditionText.Format))
            : null;

    // A drive, a share, a %VARIABLE% that begins a path, or a Windows program. "date +%Y%m%d" is none of them.
    [GeneratedRegex(
        """(?:^|[\s"'=>])(?:[a-z]:\\|\\\\[\w.-]+\\\w|%\w{2,}%\\)|^"?\S*\.(?:bat|cmd|exe|ps1|vbs)(?:["\s]|$)""",
        RegexOptions.IgnoreCase)]
    private static partial Regex WindowsText();
}
