using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Bridge;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>
/// Sends moved jobs' statuses, and globals, to AutoSys in order. An end that is sent twice would start its dependants twice, so
/// one that may have arrived is looked for before it is sent again.
/// </summary>
internal sealed class OutboxSender(AutoSysClient client, AutoSysReports reports, BridgeState state)
{
    private const int BatchSize = 200;
    private const int MaxTries = 4;

    /// <summary>How long AutoSys may take to show a status that it was sent.</summary>
    private static readonly Duration ShowsWithin = Duration.FromSeconds(30);

    private readonly List<long> _needless = [];

    public static AutoSysCall Event(EventKind kind, string job) => new("sendevent", "-E", kind.AutoSysName(), "-J", job);

    public static AutoSysCall ChangeStatus(string job, JobStatus status) =>
        new("sendevent", "-E", "CHANGE_STATUS", "-s", status.AutoSysName(), "-J", job);

    /// <summary>
    /// The status that the job has in AutoSys, or will have once its events are processed. Null if AutoSys lacks it.
    /// </summary>
    public JobStatus? StatusThere(string job) => state.Jobs[job] is not { } seen ? null
        : state.Sent[job] is { } sent && !(state.LookedAt > sent.At + ShowsWithin) ? sent.Status
        : seen.Status;

    public void SendAll()
    {
        while (SendSome())
        {
        }
    }

    /// <summary>Returns whether there may be more.</summary>
    public bool SendSome()
    {
        var queued = state.Database.Use(sql => BridgeOutbox.First(sql, BatchSize));
        if (queued.Count == 0) return false;

        var jobs = MovedJobs([.. queued.Select(each => each.Change.Name)]);
        foreach (var (index, item) in queued.Index())
        {
            var job = jobs.GetValueOrDefault(item.Change.Name);
            var isLatest = !queued.Skip(index + 1).Any(later => later.Change.Name == item.Change.Name);
            if (item.Change.Status is null) SendGlobal(item);
            else if (job is null || CallsFor(item, job, isLatest) is not ([_, ..] calls, var status)) _needless.Add(item.Id);
            else SendStatus(item, calls, status);
        }

        state.Save(RemoveNeedless);
        AlarmOfBunchedEnds(queued, jobs);
        return queued.Count == BatchSize;
    }

    private void RemoveNeedless(Sql sql)
    {
        if (_needless.Count > 0) BridgeOutbox.Remove(sql, _needless);
        _needless.Clear();
    }

    /// <summary>Only what conditions can tell apart is sent: an end, running, ice, and none of those.</summary>
    private (List<AutoSysCall> Calls, JobStatus Status)? CallsFor(QueuedChange item, MovedJob job, bool isLatest)
    {
        var (name, status) = (item.Change.Name, item.Change.Status!.Value);
        if (state.Moves[job.Root] is not { Phase: MovePhase.Moved or MovePhase.Returning, IsRearmed: false }
            || StatusThere(name) is not { } there)
            return null;

        var calls = new List<AutoSysCall>();
        if (state.Jobs[name]!.NoExec)
            calls.AddRange(new[] { job.Root, name }.Distinct().Select(each => Event(EventKind.OffNoExec, each)));
        if (status == JobStatus.OnIce)
        {
            if (AutoSysJobs.IsActive(there)) calls.Add(ChangeStatus(name, JobStatus.Inactive));
            return there == status ? null : ([.. calls, Event(EventKind.OnIce, name)], status);
        }

        if (there == JobStatus.OnIce) calls.Add(Event(EventKind.OffIce, name));
        if (status.HasEnded())
            return item.Change.Triggers ? ([.. calls, ChangeStatus(name, status)], status) : (calls, JobStatus.Inactive);

        // A member that is held after its run gets its outcome back later, which must not count as a new end.
        var wanted = AutoSysJobs.IsActive(status) ? JobStatus.Running : JobStatus.Inactive;
        var isNeeded =
            job.HasDependantsThere || there.IsSetAside() || AutoSysJobs.IsActive(there) || (job.Root == name && isLatest);
        if (!isNeeded || (status == JobStatus.OnHold && job.Root != name && there.HasEnded())) return null;

        // AutoSys makes a box SUCCESS once all its members are INACTIVE, whatever its box_success.
        if (wanted == JobStatus.Inactive && job.Root != name
            && job.Siblings.All(sibling => StatusThere(sibling) is null or JobStatus.Inactive or JobStatus.OnIce))
            wanted = JobStatus.Starting;
        return wanted == there ? null : ([.. calls, ChangeStatus(name, wanted)], wanted);
    }

    private void SendStatus(QueuedChange item, List<AutoSysCall> calls, JobStatus status)
    {
        var (name, comment) = (item.Change.Name, $"Temporal.Jobs {state.Database.Instance} #{item.Id}.");
        calls[^1] = calls[^1] with { Arguments = [.. calls[^1].Arguments, "-C", comment] };
        var hasArrived = false;
        if (item.Tries > 0)
        {
            if (reports.Detail(name) is not { } row) state.Jobs[name] = null;
            else hasArrived = (row.Status == status && status != StatusThere(name)) || reports.HasEvent(name, comment);
        }

        Send(item, hasArrived || state.Jobs[name] is null ? [] : calls, () => state.Sent[name] = new(status, state.Now));
    }

    private void SendGlobal(QueuedChange item)
    {
        var (name, value) = (item.Change.Name, item.Change.Value!);
        var seen = state.Globals[name] ?? new(null, NodaConstants.UnixEpoch);
        var (hasArrived, at) = (false, state.Now);
        if (item.Tries > 0)
        {
            reports.AwaitProcessed();
            var shown = reports.Globals().Find(global => global.Name == name);
            hasArrived = GlobalFollower.IsSame(value, shown?.Value)
                && (shown is null || shown.SetAt != seen.SetAt || seen.Value != shown.Value);
            at = hasArrived ? shown?.SetAt ?? at : at;
        }

        Send(
            item, hasArrived
                || name == AutoSysReports.MarkGlobal ? [] : [new("sendevent", "-E", "SET_GLOBAL", "-G", $"{name}={value}")],
            () => state.Globals[name] = seen with { Sent = [.. seen.Sent, new(value, at)] });
    }

    private void Send(QueuedChange item, List<AutoSysCall> calls, Action note)
    {
        // The needless ones go first, or after a crash they would be judged again and sent out of order.
        state.Save(sql =>
        {
            RemoveNeedless(sql);
            BridgeOutbox.CountTry(sql, item.Id);
        });
        foreach (var call in calls)
        {
            if (client.TryRun(call) is not { ExitCode: not 0 } refusal) continue;

            // A later try has just read a report, so AutoSys is there and refuses this one event. It must not hold up the rest.
            var cause = AutoSysClient.Failure(call, refusal);
            if (item.Tries + 1 < MaxTries) throw new AutoSysException(cause);
            state.Change(change =>
            {
                var job = item.Change.Status is null ? null : item.Change.Name;
                state.Raise(change, Alarm.ExternalDependencyError, job, $"AutoSys refuses an event, which is dropped: {cause}");
                BridgeOutbox.Remove(change.Sql, [item.Id]);
            });
            return;
        }

        note();
        state.Save(sql => BridgeOutbox.Remove(sql, [item.Id]));
    }

    private void AlarmOfBunchedEnds(List<QueuedChange> sent, Dictionary<string, MovedJob> jobs)
    {
        var bunched = sent.Where(each => each.Change is { Triggers: true, Status: { } status } && status.HasEnded())
            .CountBy(each => each.Change.Name)
            .Where(ends => ends.Value > 1 && jobs.GetValueOrDefault(ends.Key) is { HasDependantsThere: true }).ToList();
        if (bunched.Count == 0) return;
        state.Change(change => bunched.ForEach(ends => state.Raise(
            change, Alarm.ExternalDependencyError, ends.Key,
            $"AutoSys was sent {ends.Value} ends of {ends.Key} together, so its dependants there may have run only once "
            + "for them.")));
    }

    /// <summary>The boxes are those of AutoSys's copies, since ours may have been deleted or rearranged.</summary>
    private Dictionary<string, MovedJob> MovedJobs(HashSet<string> names) => state.Inspect(processor =>
    (
        from move in state.Moves.All
        from copy in move.Value.Saved
        where names.Contains(copy.Name)
        let dependants = processor.Estate.Jobs.DependantsOfJob(copy.Name, processor.Instance)
        let siblings = move.Value.Saved.Where(
            other => other != copy && other.Original()["box_name"] == copy.Original()["box_name"])
        select (copy.Name, new MovedJob(move.Key, dependants.Any(each => !each.RunsHere), siblings.Select(other => other.Name)))
    ).ToDictionary());

    private sealed record MovedJob(string Root, bool HasDependantsThere, IEnumerable<string> Siblings);
}
