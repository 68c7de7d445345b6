using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Works out when and how a box ends.</summary>
internal sealed class BoxEndings(RuleContext step)
{
    /// <summary>A member last seen to keep each box open. Asking it first saves a pass at each member's end.</summary>
    private readonly Dictionary<Job, Job> _lastOutstanding = [];

    public void MemberEnded(Job member, Ending ending)
    {
        if (step.Jobs.BoxOf(member) is not { } box) return;
        if (box.Status != JobStatus.Running)
        {
            if (ending.RecomputesBox) Recompute(box, member, ending.ByOperator);
        }
        else if (member.Definition.BoxTerminator && ending.Status != JobStatus.Success)
        {
            var text = $"Terminated by its member {member.Name}.";
            step.Endings.End(box, new(JobStatus.Terminated, null, text) { ByOperator = ending.ByOperator });
        }
        else if (Verdict(box) is { } verdict)
        {
            Finish(box, EndingOf(verdict) with { ByOperator = ending.ByOperator, At = EndOfWork(box, ending) });
        }
    }

    /// <summary>A member was iced or made INACTIVE, and so no longer counts.</summary>
    public void MemberDroppedOut(Job member, bool byChangeStatus = false)
    {
        if (step.Jobs.BoxOf(member) is not { } box) return;
        if (box.Status != JobStatus.Running)
        {
            if (byChangeStatus) Recompute(box, member, byOperator: true);
        }
        else if ((IsNamedByConditions(box, member) || !HasOutstanding(box)) && Verdict(box) is { } verdict)
        {
            Finish(box, EndingOf(verdict) with { ByOperator = byChangeStatus });
        }
    }

    /// <summary>Ends a running box that has no member left to wait for.</summary>
    public void EndIfEmptied(Job box)
    {
        if (box.Status == JobStatus.Running && !HasOutstanding(box) && Verdict(box) is { } verdict)
            Finish(box, EndingOf(verdict));
    }

    /// <summary>Its own conditions are not asked, as no member has finished.</summary>
    public void SucceedIfNothingToRun(Job box)
    {
        if (!step.Jobs.MembersOf(box).Any(Counts)) Finish(box, EndingOf(JobStatus.Success));
    }

    private static bool Counts(Job member) => member.IsBusy || member.Status is not (JobStatus.OnIce or JobStatus.Inactive);

    private static bool IsOutstanding(Job member) => Counts(member) && (member.IsBusy || !member.Status.HasEnded());

    private static Ending EndingOf(JobStatus verdict) => new(verdict, verdict == JobStatus.Success ? 0 : 1, null);

    private bool IsNamedByConditions(Job box, Job member) => new[] { box.Definition.BoxSuccess, box.Definition.BoxFailure }
        .SelectMany(condition => condition?.Atoms ?? [])
        .Any(atom => atom is JobAtom named && named.Job == member.Name && step.Conditions.IsLocal(named));

    private void Recompute(Job box, Job member, bool byOperator)
    {
        if (box.IsBusy || box.Status is not (JobStatus.Success or JobStatus.Failure or JobStatus.Inactive)) return;
        if (Verdict(box) is not { } verdict || verdict == box.Status) return;
        var text = $"Recomputed after {member.Name}.";
        step.Endings.End(box, EndingOf(verdict) with { Text = text, RecomputesBox = true, ByOperator = byOperator });
    }

    private JobStatus? Verdict(Job box)
    {
        var (success, failure) = (box.Definition.BoxSuccess, box.Definition.BoxFailure);
        if (success is not null && step.Conditions.Holds(success, box)) return JobStatus.Success;
        if (failure is not null && step.Conditions.Holds(failure, box)) return JobStatus.Failure;
        if (HasOutstanding(box)) return null;

        var counted = step.Jobs.MembersOf(box).Where(Counts);
        if (!counted.Any()) return JobStatus.Success;
        if (counted.All(member => member.Status == JobStatus.Success)) return success is null ? JobStatus.Success : null;
        return failure is null ? JobStatus.Failure : null;
    }

    private bool HasOutstanding(Job box)
    {
        if (_lastOutstanding.TryGetValue(box, out var known)
            && IsOutstanding(known) && step.Jobs.Contains(known) && step.Jobs.BoxOf(known) == box)
        {
            return true;
        }
        if (step.Jobs.MembersOf(box).LastOrDefault(IsOutstanding) is not { } found) return false;
        _lastOutstanding[box] = found;
        return true;
    }

    /// <summary>After an outage the news is late, and a start time since the work ended must not count as skipped.</summary>
    private Instant? EndOfWork(Job box, Ending last) => last.At < step.Now
        ? step.Jobs.MembersOf(box).Select(member => member.State.StatusAt).Append(box.State.LastStart).Max()
        : null;

    private void Finish(Job box, Ending ending)
    {
        if (!ending.ByOperator && (ending.At ?? step.Now) - box.State.LastStart < box.Definition.MinRunAlarm)
            step.Recorder.Alarm(box, Alarm.MinRun, "It ran for less than min_run_alarm.");
        if (ending.Status == JobStatus.Failure) step.Endings.Fail(box, ending);
        else step.Endings.End(box, ending);
    }
}
