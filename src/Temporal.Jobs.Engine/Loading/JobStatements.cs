using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Loading;

/// <summary>The subcommands on jobs. Each checks everything before it changes anything.</summary>
internal sealed class JobStatements(RuleContext context, LoadOptions options)
{
    public const int MaxBoxDepth = 64;

    private readonly long _lastOldJob = context.Estate.LastJobId;
    private HashSet<string>? _moved;

    /// <summary>
    /// The jobs whose insert was refused. Offline, their members get no warning of an undefined box, since the box's own error
    /// says enough.
    /// </summary>
    public HashSet<string> RefusedInserts { get; } = [];

    /// <summary>The deleted jobs by name, a box's members among them, each with the statement that deleted it.</summary>
    public OrderedDictionary<string, StatementResult> Deleted { get; } = [];

    public void Apply(StatementResult result)
    {
        var (subcommand, name) = (result.Statement.Subcommand, result.Statement.Name);
        var job = context.Jobs[name];
        if (job is not null && WhyNotOurs(job, subcommand) is { } elsewhere)
        {
            result.Refuse("runs-in-autosys", elsewhere);
            return;
        }

        if (subcommand == "insert_job")
        {
            if (job is null) Insert(result);
            else result.Refuse("duplicate-job", $"the job {name} exists already; update_job changes it");
            return;
        }
        if (job is null)
        {
            result.Add(options.UndefinedSeverity, "undefined-job", $"the job {name} is not defined");
            return;
        }
        switch (subcommand)
        {
            case "update_job":
                Update(job, result);
                break;
            case "override_job":
                Override(job, result);
                break;
            case "rename_job":
                Rename(job, result);
                break;
            case "delete_box" when !job.IsBox:
                result.Refuse("not-a-box", $"{name} is not a box; delete_job deletes it");
                break;
            default:
                Delete(job, result, withMembers: subcommand == "delete_box");
                break;
        }
    }

    private static void WarnOfRunningBox(StatementResult result, string message) =>
        result.Warn("box-is-running", message, "box_name");

    private string? WhyNotOurs(Job job, string subcommand) =>
        options.IsCopy ? null
        : job.State.Side == Side.Moved && subcommand == "rename_job"
            ? $"{job.Name} cannot be renamed while AutoSys is sent its statuses; 'tjobs bridge --retire' ends that"
        : AutoSysJobs.WhyNotHere(job.Name, job.State.Side, "change it");

    /// <summary>
    /// A moved job that is deleted and inserted again, as deployments do, still has its statuses sent to AutoSys.
    /// </summary>
    private Side SideOfNew(string name) =>
        options.IsCopy ? Side.AutoSys : (_moved ??= [.. context.Estate.MovedJobNames()]).Contains(name) ? Side.Moved : Side.Here;

    private void Insert(StatementResult result)
    {
        var attributes = AttributeSet.Empty.With(result.Statement.Pairs);
        if (attributes["owner"] is null or "" && options.User is { } user)
            attributes = attributes.With([new JilPair("owner", user, default)]);
        var definition = JobReader.Read(result.Statement.Name, attributes);
        if (!IsValid(definition, null, result))
        {
            RefusedInserts.Add(definition.Name);
            return;
        }

        var job = new Job(++context.Estate.LastJobId, definition, new() { Side = SideOfNew(definition.Name) });
        context.Jobs.Add(job);
        context.Timers.Reschedule(job, includeNow: true);
        if (options.IsCopy) return;
        var imposed = context.Jobs.BoxOf(job)?.Id > _lastOldJob ? null : options.NewJobStatus;
        if ((imposed ?? Codes.Parse<JobStatus>(definition.InitialStatus ?? "")) is { } status and not JobStatus.Inactive)
            GiveInitialStatus(job, status);
        FollowNoExecBox(job, result);
        if (!context.Boxes.IsInRun(job)) return;
        if (job.Status == JobStatus.Inactive && context.Settings.Has(ReleaseDifference.InsertedMemberJoinsRun))
        {
            context.Boxes.Join(job);
            result.Warn("joins-running-box", $"{definition.BoxName} is running: {job.Name} joins this run", "box_name");
        }
        else
        {
            WarnOfRunningBox(result, $"{definition.BoxName} is running: {job.Name} joins its next run, or this one by STARTJOB");
        }
    }

    /// <summary>There is no warning if the box is new too, since the same input then asked for the mode.</summary>
    private void FollowNoExecBox(Job job, StatementResult result)
    {
        if (context.NoExec.FollowBox(job) && context.Jobs.BoxOf(job)!.Id <= _lastOldJob)
            result.Warn("joins-no-exec", $"{job.Saved.BoxName} is ON_NOEXEC, so {job.Name} is too", "box_name");
    }

    private void GiveInitialStatus(Job job, JobStatus status)
    {
        if (status == JobStatus.OnNoExec)
        {
            context.NoExec.Enter(job);
            return;
        }
        if (status.HasEnded())
            context.Update(job, state => state with { LastEnd = context.Now, EndTurn = context.NextSequence() });
        context.SetStatus(job, status, "Its initial status.", triggers: false);
    }

    private void Update(Job job, StatementResult result)
    {
        var definition = JobReader.Read(job.Name, job.Saved.Attributes.With(result.Statement.Pairs));
        if (options.IsCopy)
        {
            if (!IsValid(definition, job, result)) return;
            context.Jobs.Redefine(job, definition, job.State);
            context.Timers.Reschedule(job);
            context.Deletion.Moved(job);
            return;
        }

        var isLimited = context.Settings.Has(ReleaseDifference.UpdateLimits);
        if (isLimited && definition.InitialStatus != job.Saved.InitialStatus && definition.InitialStatus is not null)
            result.Refuse("status-in-update", "status applies only when a job is inserted; sendevent changes it now", "status");
        if (isLimited && definition.Attributes["job_type"] != job.Saved.Attributes["job_type"])
            result.Refuse("job-type-change", $"the job_type of {job.Name} cannot change; delete it and insert it", "job_type");
        else if (definition.Type != job.Saved.Type && job.IsBusy)
            result.Refuse(
                "job-is-busy", $"{job.Name} is {job.Status.AutoSysName()}, so its job_type cannot change now", "job_type");
        else if (definition.Type != job.Saved.Type && context.Jobs.MembersOf(job).Count > 0)
            result.Refuse("box-has-members", $"{job.Name} has members, so it must stay a box", "job_type");
        if (!IsValid(definition, job, result)) return;
        if (definition.InitialStatus != job.Saved.InitialStatus && definition.InitialStatus is not null)
            result.Warn("not-acted-on", "status applies only when a job is inserted; sendevent changes it now", "status");

        var oldBox = context.Jobs.BoxOf(job);
        var isActivated = job.Status == JobStatus.Activated;
        Save(job, definition, result);
        if (definition.AutoDelete is null) context.Timers.Cancel(job, timer => timer.Kind == TimerKind.AutoDelete);
        if (oldBox?.Name != definition.BoxName)
        {
            if (oldBox is not null) context.Triggers.EvaluateBoxLater(oldBox);
            context.Deletion.Moved(job);
            FollowNoExecBox(job, result);
            if (isActivated && job.Status != JobStatus.Activated)
                WarnOfRunningBox(result, $"{job.Name} leaves a run of {oldBox?.Name} before its turn, and becomes INACTIVE");
        }
        if (isActivated) context.Triggers.EvaluateLater(job);
        if (job.State.Attempt?.Wait is not null) context.Admission.Reconsider();
    }

    /// <summary>
    /// Saving clears a pending start, since with a new schedule the old start would make a second run. It is kept if a box's run
    /// depends on it, or if only a hold or a run window delays it and the schedule is unchanged.
    /// </summary>
    private void Save(Job job, JobDefinition definition, StatementResult result)
    {
        var (isHeld, nextStart) = (job.Status == JobStatus.OnHold, job.NextStart);
        var staysInPlace = job.Saved.BoxName == definition.BoxName;
        var isCountedOn = job.Status == JobStatus.Activated || (isHeld && staysInPlace && context.Boxes.IsInRun(job));
        var isDelayed = job.State.StartPending && staysInPlace && (isHeld || job.AwaitedWindowOpening is not null)
            && context.Conditions.Holds(job.Definition.Condition, job);

        if (!isCountedOn && nextStart is { } missed && missed <= context.Now && context.IsSchedulerDown())
            DropMissedStart(job, missed, result);
        context.Jobs.Redefine(job, definition, job.State);
        context.Timers.Reschedule(job, includeNow: options.Offline);
        if (!job.State.StartPending || isCountedOn || (isDelayed && job.NextStart == nextStart)) return;
        context.Update(job, state => state with { StartPending = false });
        context.Timers.Cancel(job, timer => timer.Kind == TimerKind.WindowOpens);
        context.Recorder.Comment(job, "Saving the job cleared its pending start.");
    }

    /// <summary>Saving a job while no scheduler runs is how operators keep it from making up for the outage.</summary>
    private void DropMissedStart(Job job, Instant missed, StatementResult result)
    {
        var start = $"the start time {missed.ToText(context.Timers.ZoneNamed(context.Settings.TimeZone))}";
        context.Timers.Cancel(job, timer => timer.Kind == TimerKind.StartTime);
        context.Recorder.Comment(job, $"Saving the job dropped {start}, which it missed while no scheduler was running.");
        result.Warn("missed-start-dropped", $"no scheduler is running, and saving {job.Name} drops {start}, which it missed");
    }

    private void Override(Job job, StatementResult result)
    {
        var state = job.State with { NextOverride = null };
        if (result.Statement.Pairs.Any(pair => pair.Name == "delete"))
        {
            if (job.State.NextOverride is null) result.Warn("no-override", $"{job.Name} has no override waiting");
        }
        else
        {
            var change = new JobOverride(job.State.OverrideCount + 1, AttributeSet.Of(result.Statement.Pairs));
            if (!IsValid(JobReader.Read(job.Name, job.Saved.Attributes.WithOverride(change.Changes)), job, result)) return;
            state = state with { NextOverride = change, OverrideCount = change.Number };
            context.Estate.Overrides.Add(new(job.Id, change, options.User ?? "", context.Now));
        }
        context.Jobs.Redefine(job, job.Saved, state);
        context.Timers.Reschedule(job, includeNow: options.Offline);
        if (job.Status == JobStatus.Activated) context.Triggers.EvaluateLater(job);
    }

    private void Rename(Job job, StatementResult result)
    {
        var (oldName, newName) = (job.Name, result.Statement.Pairs.Last(pair => pair.Name == "new_name").Value);
        if (context.Jobs[newName] is not null)
        {
            result.Refuse("duplicate-job", $"the job {newName} exists already", "new_name");
            return;
        }
        if (context.Jobs.RootOf(job).Saved.BoxName == newName)
        {
            result.Refuse("box-cycle", $"{oldName} is inside a box named {newName}", "new_name");
            return;
        }

        var descendants = context.Jobs.DescendantsOf(job);
        var affected = context.Jobs.DependantsOfJob(oldName, context.Instance)
            .Concat(descendants).Append(job).Distinct().ToList();
        foreach (var other in affected)
        {
            var state = other.State.NextOverride is { } next
                ? other.State with { NextOverride = next with { Changes = Renamed(next.Changes) } }
                : other.State;
            var name = other == job ? newName : other.Name;
            context.Jobs.Redefine(other, JobReader.Read(name, Renamed(other.Saved.Attributes)), state);
        }
        if (context.Tries.CurrentOf(job) is { } open) context.Estate.Tries[open.Id] = open with { Job = newName };

        AttributeSet Renamed(AttributeSet attributes) => new([.. attributes.Values.Select(attribute => attribute switch
        {
            { Name: "box_name" } when attribute.Value == oldName => attribute with { Value = newName },
            { Name: "condition" or "box_success" or "box_failure", Value: not ("" or "NULL") } =>
                attribute with { Value = ConditionText.RenameJob(attribute.Value, oldName, newName, context.Instance) },
            _ => attribute,
        })]);
    }

    private void Delete(Job job, StatementResult result, bool withMembers)
    {
        var descendants = context.Jobs.DescendantsOf(job);
        var toDelete = withMembers ? descendants.Prepend(job) : [job];
        foreach (var busy in toDelete.Where(each => context.Tries.CurrentOf(each)?.Ticket is not null))
            result.Warn(
                "job-is-busy", $"{busy.Name} is {busy.Status.AutoSysName()}: its process goes on, and its end is recorded");
        if (!withMembers && descendants.Any(member => member.Status == JobStatus.Activated))
            WarnOfRunningBox(result, $"{job.Name} is running: its members that have not started become INACTIVE");
        foreach (var each in toDelete) Deleted[each.Name] = result;
        context.Deletion.Remove(job, withMembers);
    }

    private bool IsValid(JobDefinition definition, Job? existing, StatementResult result)
    {
        result.Add(JobReader.Validate(definition, result.Statement));
        if (definition.TimeZone is { } zone && context.Timers.FindZone(zone) is null)
            result.Refuse("unknown-time-zone", $"timezone '{zone}' is no city, alias, IANA name or POSIX string", "timezone");
        if (existing?.State.Side == Side.Moved && definition.BoxName != existing.Saved.BoxName)
            result.Refuse("runs-in-autosys", $"{existing.Name} must stay in its box while AutoSys has a copy of it", "box_name");
        if (definition.Type == JobType.Box) CheckResourcesOfBox(definition, result);
        if (definition.BoxName is { } boxName && boxName != existing?.Saved.BoxName) CheckBox(boxName, existing, result);
        return !result.IsRefused;
    }

    private void CheckResourcesOfBox(JobDefinition box, StatementResult result)
    {
        foreach (var name in box.Resources.Select(request => request.Name).Where(name => context.Estate.Resources[name] is null))
        {
            if (context.Estate.ResourceKeys().Any(key => ResourceKey.NameIn(key) == name))
                result.Refuse("machine-resource-on-box", $"{name} is tied to a machine, so a box cannot take it", "resources");
        }
    }

    private void CheckBox(string boxName, Job? existing, StatementResult result)
    {
        if (context.Jobs[boxName] is not { } box)
        {
            if (!RefusedInserts.Contains(boxName))
                result.Add(options.UndefinedSeverity, "undefined-box", $"the box {boxName} is not defined", "box_name");
            else if (!options.Offline)
                result.Refuse("undefined-box", $"the box {boxName} was refused", "box_name");
            return;
        }
        var around = new List<Job>();
        for (var outer = box; outer is not null; outer = context.Jobs.BoxOf(outer)) around.Add(outer);

        if (!options.IsCopy && AutoSysJobs.WhyNotHere(boxName, box.State.Side, "add its members") is { } elsewhere)
            result.Refuse("runs-in-autosys", elsewhere, "box_name");
        else if (!box.IsBox)
            result.Refuse("not-a-box", $"box_name names {boxName}, which is not a box", "box_name");
        else if (existing is not null && around.Contains(existing))
            result.Refuse("box-cycle", $"{existing.Name} cannot go into {boxName}, which is itself or inside it", "box_name");
        else if (around.Count + (existing is null ? 0 : Height(existing)) > MaxBoxDepth)
            result.Refuse("box-too-deep", $"boxes nest at most {MaxBoxDepth} deep", "box_name");
    }

    private int Height(Job job) => context.Jobs.MembersOf(job).Select(member => 1 + Height(member)).DefaultIfEmpty().Max();
}
