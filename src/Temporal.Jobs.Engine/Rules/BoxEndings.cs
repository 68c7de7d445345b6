using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Works out when and how a box ends.</summary>
internal sealed class BoxEndings(RuleContext context)
{
    /// <summary>
    /// For each box, the member that last kept it open. Checking that one first saves a pass over all members whenever one
    /// ends.
    /// </summary>
    private readonly Dictionary<Job, Job> _lastOutstanding = [];

    public void MemberEnded(Job member, Ending ending)
    {
        if (context.Jobs.BoxOf(member) is not { } box) return;
        if (box.Status != JobStatus.Running)
        {
            if (ending.RecomputesBox) Recompute(box, member, ending.ByOperator);
        }
        else if (member.Definition.BoxTerminator && ending.Status != JobStatus.Success)
        {
            var text = $"Terminated by its member {member.Name}.";
            context.Endings.End(box, new(JobStatus.Terminated, null, text) { ByOperator = ending.ByOperator });
        }
        else if (FinalStatusOf(box) is { } status)
        {
            Finish(box, EndingOf(status) with { ByOperator = ending.ByOperator, At = EndOfWork(box, ending) });
        }
    }

    /// <summary>A member was iced or made INACTIVE, and so no longer counts.</summary>
    public void MemberDroppedOut(Job member, bool byChangeStatus = false)
    {
        if (context.Jobs.BoxOf(member) is not { } box) return;
        if (box.Status != JobStatus.Running)
        {
            if (byChangeStatus) Recompute(box, member, byOperator: true);
        }
        else if ((IsNamedByConditions(box, member) || !HasOutstanding(box)) && FinalStatusOf(box) is { } status)
        {
            Finish(box, EndingOf(status) with { ByOperator = byChangeStatus });
        }
    }

    /// <summary>Ends a running box that has no member left to wait for.</summary>
    public void EndIfEmptied(Job box)
    {
        if (box is { Status: JobStatus.Running, RunsHere: true } && !HasOutstanding(box) && FinalStatusOf(box) is { } status)
            Finish(box, EndingOf(status));
    }

    /// <summary>The box's own conditions are not evaluated, since no member has finished.</summary>
    public void SucceedIfNothingToRun(Job box)
    {
        if (!context.Jobs.MembersOf(box).Any(Counts)) Finish(box, EndingOf(JobStatus.Success));
    }

    private static bool Counts(Job member) => member.IsBusy || member.Status is not (JobStatus.OnIce or JobStatus.Inactive);

    private static bool IsOutstanding(Job member) => Counts(member) && (member.IsBusy || !member.Status.HasEnded());

    private static Ending EndingOf(JobStatus status) => new(status, status == JobStatus.Success ? 0 : 1, null);

    private bool IsNamedByConditions(Job box, Job member) => new[] { box.Definition.BoxSuccess, box.Definition.BoxFailure }
        .SelectMany(condition => condition?.Atoms ?? [])
        .Any(atom => atom is JobAtom named && named.Job == member.Name && context.Conditions.IsLocal(named));

    private void Recompute(Job box, Job member, bool byOperator)
    {
        if (box.IsBusy || box.Status is not (JobStatus.Success or JobStatus.Failure or JobStatus.Inactive)) return;
        if (FinalStatusOf(box) is not { } status || status == box.Status) return;
        var text = $"Recomputed after {member.Name}.";
        context.Endings.End(box, EndingOf(status) with { Text = text, RecomputesBox = true, ByOperator = byOperator });
    }

    /// <summary>How the box would end now, or null if it would go on.</summary>
    public JobStatus? FinalStatusOf(Job box)
    {
        var (success, failure) = (box.Definition.BoxSuccess, box.Definition.BoxFailure);
        if (success is not null && context.Conditions.Holds(success, box)) return JobStatus.Success;
        if (failure is not null && context.Conditions.Holds(failure, box)) return JobStatus.Failure;
        if (HasOutstanding(box)) return null;

        var counted = context.Jobs.MembersOf(box).Where(Counts);
        if (!counted.Any()) return JobStatus.Success;
        if (counted.All(member => member.Status == JobStatus.Success)) return success is null ? JobStatus.Success : null;
        return failure is null ? JobStatus.Failure : null;
    }

    private bool HasOutstanding(Job box)
    {
        if (_lastOutstanding.TryGetValue(box, out var known)
            && IsOutstanding(known) && context.Jobs.Contains(known) && context.Jobs.BoxOf(known) == box)
        {
            return true;
        }
        if (context.Jobs.MembersOf(box).LastOrDefault(IsOutstanding) is not { } found) return false;
        _lastOutstanding[box] = found;
        return true;
    }

    /// <summary>
    /// After an outage the reports arrive late, and a start time since the work ended must not count as skipped.
    /// </summary>
    private Instant? EndOfWork(Job box, Ending last) => last.At < context.Now
        ? context.Jobs.MembersOf(box).Select(member => member.State.StatusAt).Append(box.State.LastStart).Max()
        : null;

    private void Finish(Job box, Ending ending)
    {
        if (!ending.ByOperator && (ending.At ?? context.Now) - box.State.LastStart < box.Definition.MinRunAlarm)
            context.Recorder.Alarm(box, Alarm.MinRun, "It ran for less than min_run_alarm.");
        if (ending.Status == JobStatus.Failure) context.Endings.Fail(box, ending);
        else context.Endings.End(box, ending);
    }
}
