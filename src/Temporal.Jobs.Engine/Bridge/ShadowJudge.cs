using NodaTime;
using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Engine.Verification;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Bridge;

/// <summary>A start that was as expected, or with a <see cref="Kind"/> a difference, with the kinds of <c>verify</c>.</summary>
internal sealed record ShadowFinding(string Job, string Application, Instant At)
{
    public VerifyFindingKind? Kind { get; init; }
    public string Cause { get; init; } = "";
}

/// <summary>Holds each start and end that AutoSys reports against what the rules would have done at that moment.</summary>
internal sealed class ShadowJudge(Processor processor, Duration tolerance)
{
    /// <summary>How far AutoSys's clock may be ahead of the database's.</summary>
    public static readonly Duration ClockTolerance = Duration.FromSeconds(30);

    private const int MaxCauses = 3;

    private readonly RuleContext _context = processor.Rules();

    public List<ShadowFinding> Findings { get; } = [];

    /// <summary>Jobs that may have run unseen. Neither they nor the jobs that depend on them are judged.</summary>
    public HashSet<string> Uncertain { get; } = [];

    /// <summary>A job's own application, or else that of the nearest box that has one. Empty if there is none.</summary>
    public static string ApplicationOf(Job job, JobIndex jobs) =>
        job.Saved.Application ?? (jobs.BoxOf(job) is { } box ? ApplicationOf(box, jobs) : "");

    /// <summary>Call just before the change is applied.</summary>
    public void Judge(Job job, ReportedStatus change)
    {
        if (job.State.Side != Side.AutoSys || IsUncertain(job)) return;
        if (AutoSysJobs.IsActive(change.Status) && !AutoSysJobs.IsActive(job.Status)) JudgeStart(job, change);
        else if (change.Status.HasEnded() && job.Status == JobStatus.Running) JudgeEnd(job, change);
    }

    /// <summary>
    /// Gives up a start that was owed and that AutoSys has not made, since AutoSys decides while it runs the job.
    /// </summary>
    public void GiveUp(Job job)
    {
        var rule = job.Definition.Condition is { } condition ? $"Its condition held: {ConditionText.Format(condition)}."
            : job.Saved.BoxName is { } box ? $"Its box {box} was running."
            : "Its start time came.";
        if (!IsUncertain(job)) Add(job, job.State.OwedAt!.Value, VerifyFindingKind.Missing, rule);
        _context.Update(job, state => state with { OwedAt = null, StartPending = false });
    }

    private void JudgeStart(Job job, ReportedStatus change)
    {
        // A retry can look like a new start, if the look caught the failed try's end.
        if (change.Try > 1 && change.Run == job.State.Run && change.Try <= job.Definition.Retries + 1) return;
        if (job.State.OwedAt is { } due)
        {
            var mayQueue = change.IsUndated || job.Definition.Resources.Count > 0 || Capacity.Queues(job);
            if (mayQueue || change.At - due <= tolerance) Add(job, change.At);
            else
                Add(job, change.At, VerifyFindingKind.Late, $"It started {(change.At - due).ToText()} later than it would here.");
        }
        else if (job.Definition is not { BoxName: null, Condition: null, Dates: null or { SetsStartTimes: false } })
        {
            var causes = Explainer.Explain(processor, job, maxDepth: 1).Causes;
            var isEarly = causes.Any(cause => cause.Kind == ReasonKind.Condition)
                && Upstream(job).Any(other => AutoSysJobs.IsActive(other.Status) && other != _context.Jobs.BoxOf(job));
            var text =
                string.Join(' ', causes.Take(MaxCauses).SelectMany(cause => cause.All().Take(2)).Select(each => each.Text));
            Add(job, change.At, isEarly ? VerifyFindingKind.Early : VerifyFindingKind.Extra,
                text.Length > 0 ? text : "Nothing that it depends on had changed since its last run.");
        }
    }

    private void JudgeEnd(Job job, ReportedStatus change)
    {
        // An operator's kill, or a time limit, cannot be told from a report.
        if (change.Status == JobStatus.Terminated || change.NoExec) return;
        var ended = $"It ended in {change.Status.AutoSysName()}";
        if (job.IsBox && _context.BoxEndings.FinalStatusOf(job) is var ours && ours != change.Status)
        {
            if (_context.Jobs.MembersOf(job).All(member => !IsUncertain(member) && !IsDayOff(member, job)))
                Add(job, change.At, VerifyFindingKind.Outcome, $"{ended}, but here it is {(ours ?? job.Status).AutoSysName()}.");
        }
        else if (job.Definition.Type == JobType.Command && change.ExitCode is { } code
            && !OutcomeComparer.Fits(job, change.Status, code))
        {
            Add(
                job, change.At, VerifyFindingKind.Outcome,
                $"{ended} with exit code {code}, which its definition judges otherwise.");
        }
    }

    /// <summary>Such a member may be INACTIVE in AutoSys by now, though that is applied only after its box's end.</summary>
    private bool IsDayOff(Job member, Job box) => member.Status == JobStatus.Activated && _context.Boxes.IsDayOff(member, box);

    private bool IsUncertain(Job job) =>
        Uncertain.Count > 0 && Upstream(job).Append(job).Any(each => Uncertain.Contains(each.Name));

    private IEnumerable<Job> Upstream(Job job) => new Differences(_context.Jobs).Upstream(job);

    private void Add(Job job, Instant at, VerifyFindingKind? kind = null, string cause = "") =>
        Findings.Add(new(job.Name, ApplicationOf(job, _context.Jobs), at) { Kind = kind, Cause = cause });
}
