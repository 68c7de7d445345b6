using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Engine.Verification;
using static Temporal.Jobs.Cli.Input.ProblemReport;

namespace Temporal.Jobs.Cli.Tools.Migration;

/// <summary>The output of <c>tjobs verify</c>.</summary>
internal sealed class VerifyReport(VerifyResult result, DateTimeZone zone, TextWriter output)
{
    private const int MaxAlike = 3;

    public OtherRelease? OtherRelease { get; init; }

    public void WriteJson() => JsonReport.WriteOne(output, new
    {
        result.Agrees,
        result.From,
        result.To,
        result.Agreed,
        result.EventsReplayed,
        result.ManualStarts,
        result.NotJudged,
        Findings = result.Findings.Select(Json),
        OtherRelease = OtherRelease is not { } other ? null : new
        {
            Release = other.Release.AutoSysName(),
            Explains = other.Explained.Select(Json),
            other.Remaining,
        },
    });

    public void WriteText(bool onlyLastRuns)
    {
        foreach (var alike in result.Findings.GroupBy(finding => (finding.Job, finding.Kind)))
        {
            foreach (var finding in alike.Take(MaxAlike))
            {
                Line($"{Word(finding.Kind),-8} {finding.Job}  {Describe(finding)}");
                Line($"         {finding.Rule}");
                var consequences = JobNames.Summarize(finding.Consequences.Select(each => $"{each.Job} ({Word(each.Kind)})"));
                if (consequences.Length > 0) Line($"         It accounts for: {consequences}.");
            }
            if (alike.Count() - MaxAlike is > 0 and var more)
                Line($"         And {Counted(more, "more time")}, the last at {alike.Last().At.ToText(zone)}.");
            output.WriteLine();
        }

        Line($"From {result.From.ToText(zone)} to {result.To.ToText(zone)} ({zone.Id}), "
            + $"with {Counted(result.EventsReplayed, "operator event")} replayed.");
        if (result.ManualStarts.Count > 0)
        {
            Line("Taken for manual, as nothing else starts these jobs and this kind of history leaves operators' events out: "
                + $"{Counted(result.ManualStarts.Count, "start")} of {JobNames.Summarize(result.ManualStarts)}.");
        }
        if (onlyLastRuns) Line("A report of autorep holds each job's last run only; earlier runs are not verified.");
        if (result.NotJudged.Count > 0)
            Line($"Not judged for that: {Counted(result.NotJudged.Count, "run")} of {JobNames.Summarize(result.NotJudged)}.");
        if (OtherRelease is { } other)
        {
            var (name, jobs) = (other.Release.AutoSysName(), JobNames.Summarize(other.Explained.Select(finding => finding.Job)));
            Line($"The rules of release {name} would explain {Counted(other.Explained.Count, "difference")} ({jobs}) and leave "
                + $"{other.Remaining}. If that is the site's, give --release {name} and set {Releases.SettingKey}={name}.");
        }

        Line($"{Counted(result.Agreed, "start")} as expected, {Counted(result.Findings.Count, "difference")}.");
    }

    private static string Word(VerifyFindingKind kind) => kind.ToString().ToLowerInvariant();

    private static object Json(VerifyFinding finding) => new
    {
        Kind = Word(finding.Kind),
        finding.Job,
        finding.Expected,
        finding.Recorded,
        finding.Rule,
        Consequences = finding.Consequences.Select(Json),
    };

    private string Describe(VerifyFinding finding) => (finding.Kind, finding.Expected, finding.Recorded) switch
    {
        (VerifyFindingKind.Missing, { } due, _) => $"would start here at {due.ToText(zone)}, and has no such run in the history",
        (VerifyFindingKind.Outcome, _, { } end) => $"ended at {end.ToText(zone)}, and would not end so here",
        (VerifyFindingKind.Late, { } due, { } start) =>
            $"started at {start.ToText(zone)}, {(start - due).ToText()} later than it would here",
        (_, { } due, { } start) => $"started at {start.ToText(zone)}, {(due - start).ToText()} earlier than it would here",
        (VerifyFindingKind.Early, _, _) => $"started at {finding.At.ToText(zone)}, out of order",
        _ => $"started at {finding.At.ToText(zone)}, and would not start here",
    };

    private void Line(string text) => output.WriteLine(Printable.Line(text));
}
