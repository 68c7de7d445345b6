using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Engine.Explanation;

/// <summary>Says why a job has not started, down to the root causes. It changes nothing.</summary>
internal sealed class Explainer
{
    private const int DefaultMaxDepth = 100;

    private readonly Processor _processor;
    private readonly int _maxDepth;
    private readonly List<Job> _path = [];
    private readonly HashSet<Job> _explained = [];

    private Explainer(Processor processor, int maxDepth) => (_processor, _maxDepth) = (processor, maxDepth);

    private JobIndex Jobs => _processor.Estate.Jobs;

    /// <summary>Follows at most <paramref name="maxDepth"/> jobs along any one chain.</summary>
    public static Reason Explain(Processor processor, Job job, int maxDepth = DefaultMaxDepth) =>
        new Explainer(processor, maxDepth).Follow(job);

    /// <summary>Adds a stopped scheduler as the first cause, since no other remedy works without one.</summary>
    public static Reason WithoutScheduler(Reason reason, string evidence) => reason with
    {
        Causes =
        [
            new(ReasonKind.Scheduler, reason.Job, $"No scheduler is processing events: {evidence}.")
            {
                Remedy = new("tjobs up --detach"),
            },
            .. reason.Causes,
        ],
    };

    private Reason Follow(Job job)
    {
        var state = $"{job.Name} is {job.ShownStatus.AutoSysName()}";
        if (_path.Contains(job))
        {
            var cycle = string.Join(" -> ", _path.SkipWhile(other => other != job).Append(job).Select(other => other.Name));
            return new(ReasonKind.Cycle, job.Name, $"These jobs wait for one another: {cycle}.")
            {
                Remedy = Remedy.Force(job.IsBusy ? _path[^1] : job),
            };
        }
        if (_explained.Contains(job)) return new(ReasonKind.ExplainedElsewhere, job.Name, $"{state}, as explained above.");
        if (_path.Count >= _maxDepth)
        {
            return new(ReasonKind.ExplainedElsewhere, job.Name, $"{state}.")
            {
                Remedy = new($"tjobs why {Remedy.Quoted(job.Name)}"),
            };
        }

        _explained.Add(job);
        _path.Add(job);
        var reason = !job.RunsHere ? Elsewhere(job)
            : job.Status.IsSetAside() ? SetAside(job)
            : job.State.Attempt?.Wait is not null ? Waiting(job, $"{state}.", Queued(job))
            : job.IsBusy ? Busy(job)
            : Waiting(job, $"{state}{Since(job.State.StatusAt)}.", Obstacles(job) is [_, ..] found ? found : [Untriggered(job)]);
        _path.RemoveAt(_path.Count - 1);
        return reason;
    }

    private static Reason Waiting(Job job, string text, IReadOnlyList<Reason> causes) =>
        new(ReasonKind.Waiting, job.Name, text) { Causes = causes };

    private string Since(Instant? time) => time is { } known ? $" since {known.ToText(_processor.Zone)}" : "";

    private Reason Elsewhere(Job job)
    {
        var place = job.State.Side == Side.AutoSys ? "in AutoSys, which runs it" : "and in the middle of a cut-over";
        var isWaiting = !AutoSysJobs.IsActive(job.Status) && !job.Status.IsSetAside();
        return new(ReasonKind.RunsInAutoSys, job.Name, $"{job.Name} is {job.ShownStatus.AutoSysName()} {place}.")
        {
            Causes = isWaiting ? Obstacles(job) : [],
            Remedy = job.State.Side == Side.Neither ? new($"tjobs cutover -J {Remedy.Quoted(Jobs.RootOf(job).Name)}") : null,
        };
    }

    private Reason SetAside(Job job)
    {
        var isHeld = job.Status == JobStatus.OnHold;
        var release = isHeld ? EventKind.OffHold : EventKind.OffIce;
        var obstacles = Obstacles(job);
        var startsOnRelease = Jobs.BoxOf(job) is not null
            || (isHeld && (job.Definition.Condition is not null || job.State.StartPending));
        var text = $"{job.Name} is {job.Status.AutoSysName()}{Since(job.State.StatusAt)}"
            + (isHeld && job.Definition.AutoHold ? ", as auto_hold holds it at each start of its box." : ".");
        return new(isHeld ? ReasonKind.Held : ReasonKind.Iced, job.Name, text)
        {
            Remedy = isHeld && _processor.Settings.GlobalAutoHold ? Remedy.Force(job)
                : startsOnRelease || obstacles.Count > 0 ? Remedy.Send(job, release)
                : Remedy.Send(job, release, EventKind.StartJob),
            Causes = obstacles,
        };
    }

    private Reason Busy(Job job)
    {
        if (job.State.Timers.FirstOrDefault(timer => timer.Kind == TimerKind.Retry) is { } retry)
        {
            var text = $"{job.Name} failed, and its next try is at {retry.Due.ToText(_processor.Zone)}.";
            return new(ReasonKind.Retrying, job.Name, text) { Remedy = Remedy.Force(job) };
        }
        var place = job.State.Machine is { } machine ? $" on {machine}" : "";
        var awaited = job.Definition.Watch is { } watch ? $", and waits for the file {watch.Path}" : "";
        var silentAgent =
            job.State.TryId is { } id && _processor.Estate.Tries[id] is { UnreachableSince: not null, Ticket: { } ticket }
            ? ticket.Machine
            : null;
        var state = $"{job.Name} is {job.Status.AutoSysName()}{place}{Since(job.State.StatusAt)}{awaited}.";
        return new(ReasonKind.Running, job.Name, state)
        {
            Causes = job.IsBox ? Unfinished(job) : silentAgent is null ? [] : [Capacity.AbsentAgent(job, silentAgent)],
        };
    }

    private List<Reason> Unfinished(Job box)
    {
        var members = Jobs.MembersOf(box)
            .Where(member => member.IsBusy || member.Status is JobStatus.Activated or JobStatus.OnHold).ToList();
        if (members.Count > 0) return members.ConvertAll(Follow);

        var (name, condition) = box.Definition.BoxSuccess is { } success
            ? ("box_success", success)
            : ("box_failure", box.Definition.BoxFailure);
        if (condition is null) return [];
        var text = $"Its members have finished, but {name} does not hold: {ConditionText.Format(condition)}.";
        return
        [
            new(ReasonKind.Condition, box.Name, text)
            {
                Remedy = new($"sendevent -E CHANGE_STATUS -s SUCCESS -J {Remedy.Quoted(box.Name)}")
                {
                    Events = [new(EventKind.ChangeStatus) { Job = box.Name, Status = JobStatus.Success }],
                },
            },
        ];
    }

    private List<Reason> Queued(Job job)
    {
        var capacity = new Capacity(_processor, [.. Jobs.Waiting().All]);
        if (_processor.IsExcluded(job) && job.Status == JobStatus.QueueWait) return FalseConditions(job);
        if (!job.State.Attempt!.Forced && capacity.LoadShortage(job) is [_, ..] full)
            return [.. capacity.ResourceShortage(job), .. full];
        return capacity.ResourceShortage(job) is [_, ..] lacking ? lacking : capacity.AbsentAgents(job);
    }

    /// <summary>All that would stop the job if it were evaluated now.</summary>
    private List<Reason> Obstacles(Job job)
    {
        if (Jobs.BoxOf(job) is { } box)
        {
            if (box.Status != JobStatus.Running)
            {
                var text = $"Its box {box.Name} is not running.";
                return [new(ReasonKind.BoxNotRunning, job.Name, text) { Causes = [Follow(box)] }];
            }
            if (job.State.BoxRunOutcome is not null && job.Status != JobStatus.Activated)
            {
                var text = $"It has run in this run of {box.Name}.";
                return [new(ReasonKind.HadItsTurn, job.Name, text) { Remedy = Remedy.Force(job) }];
            }
        }
        return [.. new ClockReasons(_processor).Of(job), .. FalseConditions(job)];
    }

    private List<Reason> FalseConditions(Job job) => new ConditionReasons(_processor, Follow).Of(job);

    private Reason Untriggered(Job job)
    {
        var text = Jobs.BoxOf(job) is { } box ? $"It takes no part in this run of {box.Name}."
            : job.Definition.Condition is null ? "It has no condition and no start time, so only an event starts it."
            : "Its condition holds, but nothing that it names has changed since it last ran or was loaded.";
        return new(ReasonKind.NotTriggered, job.Name, text) { Remedy = Remedy.Send(job, EventKind.StartJob) };
    }
}
