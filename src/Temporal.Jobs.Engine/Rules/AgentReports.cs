using NodaTime;
using NodaTime.Extensions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Applies agents' reports on their tries. A report may come twice or late; only the first counts.</summary>
internal sealed class AgentReports(RuleContext context)
{
    /// <summary>Two agents may share a name for a while, so the right one is given time to receive the order.</summary>
    private const int TimeoutsBeforeStoreIsLost = 12;

    private Duration TimeToLoseStore => Duration.FromSeconds(context.Settings.AgentPatienceSeconds) * TimeoutsBeforeStoreIsLost;

    public void Progress(TryProgress progress)
    {
        if (context.Estate.Tries[progress.TryId] is not { EndedAt: null, Ticket: not null } open) return;
        switch (progress.Kind)
        {
            case ProgressKind.Started:
                context.Agents.RecordActivity(open.Ticket.Machine);
                Started(open, progress.At, progress.Pid);
                break;
            case ProgressKind.HeartbeatMissed:
                context.Recorder.Alarm(JobOf(open), Alarm.MissingHeartbeat, progress.Message);
                break;
            case ProgressKind.SpaceShort:
                context.Recorder.Alarm(JobOf(open), Alarm.Resource, progress.Message);
                break;
            case ProgressKind.Alerts:
                RecordAlerts(open, progress.Alerts, areLast: false);
                break;
        }
    }

    /// <summary>Returns whether the try is still open.</summary>
    public bool Outcome(string tryId, TryOutcome outcome, bool onlySending)
    {
        if (context.Estate.Tries[tryId] is not { EndedAt: null, Ticket: not null } open) return false;
        switch (outcome.Kind)
        {
            case OutcomeKind.Detached:
                if (open.StrayedSince is not null) context.Estate.Tries[tryId] = open with { StrayedSince = null };
                return true;
            case OutcomeKind.Undelivered or OutcomeKind.WrongStore when onlySending && open.StartedAt is null:
                TakeBack(open);
                return false;
            case OutcomeKind.Unreadable when onlySending && open.StartedAt is null:
                FailUnread(open, outcome);
                return false;
            case OutcomeKind.Unreadable when context.Now - open.StrayedSince > TimeToLoseStore:
                End(open, new(OutcomeKind.Vanished) { Message = outcome.Message });
                return false;
            case OutcomeKind.Unreadable:
                if (open.StrayedSince is not null) return true;
                context.Recorder.Alarm(JobOf(open), Alarm.EventHandlerError, $"{outcome.Message} The try may be running.");
                context.Estate.Tries[tryId] = open with { StrayedSince = context.Now };
                return true;
            case OutcomeKind.WrongStore when context.Now - open.StrayedSince > TimeToLoseStore:
                End(open, new(OutcomeKind.Vanished) { Message = "The agent no longer has the claim store of this try." });
                return false;
            case OutcomeKind.Undelivered or OutcomeKind.WrongStore:
                Unreachable(open, outcome.Kind);
                return true;
            default:
                context.Agents.RecordActivity(open.Ticket.Machine);
                End(outcome.StartedAt is { } since ? Started(open, since, outcome.Pid) : open, outcome);
                return false;
        }
    }

    private Job? JobOf(JobTry open) => context.Jobs[open.Job] is { } job && job.Id == open.JobId ? job : null;

    private Job? OwnerOf(JobTry open) => JobOf(open) is { } job && job.State.TryId == open.Id ? job : null;

    /// <summary>An agent's clock may be off, but a reported time cannot be older than the order or newer than now.</summary>
    private Instant Plausible(DateTimeOffset? reported, JobTry open) => Instant.Min(context.Now, Instant.Max(
        reported?.ToInstant() ?? context.Now, open.StartedAt ?? Instant.FromDateTimeOffset(open.Ticket!.IssuedAt)));

    private JobTry Started(JobTry open, DateTimeOffset at, int? pid)
    {
        if (open.StartedAt is not null) return open;
        var since = Plausible(at, open);
        context.Estate.Tries[open.Id] = open = open with { Status = JobStatus.Running, StartedAt = since, Pid = pid };
        if (OwnerOf(open) is { } job) context.Tries.ShowRunning(job, since);
        return open;
    }

    /// <summary>
    /// Alerts are recorded in order, each once. After a gap they wait, since the agent sends all again when it next attaches.
    /// </summary>
    private JobTry RecordAlerts(JobTry open, IReadOnlyList<WatchAlert>? alerts, bool areLast)
    {
        foreach (var alert in alerts ?? [])
        {
            var missed = alert.Number - (open.Alerts ?? 0) - 1;
            if (missed < 0 || (missed > 0 && !areLast)) continue;
            var line = LineOf(open, JobOf(open), EventKind.Alert, Plausible(alert.At, open));
            if (missed > 0)
                context.Estate.Events.Add(line with { Kind = EventKind.Comment, Text = $"{missed} alerts were not recorded." });
            context.Estate.Events.Add(line with { Text = alert.Text });
            context.Estate.Tries[open.Id] = open = open with { Alerts = alert.Number };
        }

        return open;
    }

    /// <summary>No agent has the order, so the job can wait for a machine again, or go to another.</summary>
    private void TakeBack(JobTry open)
    {
        var ticket = open.Ticket!;
        context.Estate.Tries[open.Id] = null;
        context.Agents.AddLoad(open, -1);
        context.Agents.Probe(ticket.Machine);
        context.Admission.Reconsider();

        SendTombstone(ticket);
        if (OwnerOf(open) is not { } job) return;
        context.Update(job, state => state with { TryId = null });
        if (job.State.Attempt is null)
        {
            context.Resources.RunEnded(job, succeeded: false);
            return;
        }

        // Only Temporal says that the order was not delivered, so the next order has the agent confirm it.
        context.UpdateAttempt(job, attempt => attempt with { TakenBack = [.. attempt.TakenBack ?? [], open.Id] });
        if (open.KillRequested) context.Endings.End(job, new(JobStatus.Terminated, null, "Killed before it started."));
        else context.Admission.Enter(job);
    }

    /// <summary>The refusal is not signed, so the same safeguards follow as for an order that was taken back.</summary>
    private void FailUnread(JobTry open, TryOutcome refusal)
    {
        SendTombstone(open.Ticket!);
        if (OwnerOf(open) is { State.Attempt: not null } job)
            context.UpdateAttempt(job, attempt => attempt with { TakenBack = [.. attempt.TakenBack ?? [], open.Id] });
        End(open, refusal with { Kind = OutcomeKind.CouldNotRun, ExitCode = ExitCodes.NotStarted, TypeRefused = true });
    }

    /// <summary>A workflow reset could send the old order again; the tombstone keeps it from starting.</summary>
    private void SendTombstone(TryTicket ticket)
    {
        var tombstone = new SignalOrder(ticket, context.Settings.KillSignals, IsKill: true) { IsTombstone = true };
        context.Estate.Orders.Add(new(WorkflowKey.OfMachine(ticket.Machine), tombstone));
    }

    private void Unreachable(JobTry open, OutcomeKind kind)
    {
        if (open.UnreachableSince is null)
        {
            context.Recorder.Alarm(JobOf(open), Alarm.MachineUnavailable,
                $"The agent for {open.Ticket!.Machine} does not answer for try {open.Run}/{open.Number}, which may be running.");
        }
        context.Agents.Probe(open.Ticket!.Machine);
        context.Estate.Tries[open.Id] = open with
        {
            UnreachableSince = open.UnreachableSince ?? context.Now,
            StrayedSince = kind == OutcomeKind.WrongStore ? open.StrayedSince ?? context.Now : null,
        };
    }

    private void End(JobTry open, TryOutcome outcome)
    {
        open = RecordAlerts(open, outcome.Alerts, areLast: true);
        var job = JobOf(open);
        var ending = EndingFor(outcome, open, job?.Definition) with { At = Plausible(outcome.EndedAt, open) };
        var unstored = outcome.Kind == OutcomeKind.Exited ? new JobBlobs(context).Store(open, outcome.Output) : null;
        if (unstored is not null)
            ending = ending with { Status = JobStatus.Failure, Text = $"It ran, but its output is not stored: {unstored}." };
        if (outcome.Ignored is { } ignored)
            context.Estate.Events.Add(CommentOn(open, job, ending, $"The agent is of release 0.1.0, so it {ignored}."));
        if (ending.Status != JobStatus.Success) ending = ending with { ErrorLines = outcome.ErrorLines };
        if (outcome.ProfileErrors is { } errors)
            context.Estate.Events.Add(CommentOn(open, job, ending, $"The profile wrote errors, and the job went on: {errors}"));
        context.Tries.Close(open, ending.Status, ending.ExitCode, ending.At!.Value);
        if (outcome.TypeRefused) context.Recorder.Alarm(job, Alarm.StartJobFail, outcome.Message);
        if (outcome.Kind == OutcomeKind.Vanished)
        {
            var text = $"The outcome of {open.Job} {open.Run}/{open.Number} is unknown. {outcome.Message}";
            context.Recorder.Alarm(job, Alarm.Chase, text.TrimEnd());
        }

        if (job is null || job.State.TryId != open.Id)
        {
            EndSuperseded(open, job, ending);
            return;
        }

        context.Update(job, state => state with { TryId = null });
        var ranFor = outcome.EndedAt - outcome.StartedAt;
        if (outcome.Kind == OutcomeKind.Exited && ranFor < job.Definition.MinRunAlarm?.ToTimeSpan())
            context.Recorder.Alarm(job, Alarm.MinRun, "It ran for less than min_run_alarm.");


        // A retry for output that is not stored would only do the command's work twice.
        if (ending.Status != JobStatus.Failure || open.KillRequested || outcome.Kind == OutcomeKind.Vanished
            || unstored is not null)
            context.Endings.End(job, ending);
        else if (outcome.Kind is OutcomeKind.CouldNotStart or OutcomeKind.SpaceShort)
            context.Endings.FailToStart(job, AlarmForNoStart(outcome), outcome.Message);
        else
            context.Endings.Fail(job, ending);
    }

    /// <summary>The job was deleted or started again, so the try's end sets no status.</summary>
    private void EndSuperseded(JobTry open, Job? job, Ending ending)
    {
        var since = job is null ? "deleted" : "started again";
        var text = $"This try ended in {ending.Status.AutoSysName()} after the job was {since}.";
        context.Estate.Events.Add(CommentOn(open, job, ending, text) with { ExitCode = ending.ExitCode });
        if (job?.State is { Attempt: null, TryId: null }) context.Resources.RunEnded(job, ending.Status == JobStatus.Success);
    }

    private static LedgerEvent CommentOn(JobTry open, Job? job, Ending ending, string text) =>
        LineOf(open, job, EventKind.Comment, ending.At!.Value) with { Text = text };

    /// <summary>The line is recorded under the try's own run, which may no longer be the job's.</summary>
    private static LedgerEvent LineOf(JobTry open, Job? job, EventKind kind, Instant at) =>
        new(kind, at)
        {
            JobId = open.JobId,
            Job = job?.Name ?? open.Job,
            Run = open.Run,
            Try = open.Number,
            Machine = open.Machine,
        };

    private static Alarm AlarmForNoStart(TryOutcome outcome) =>
        outcome.Kind == OutcomeKind.SpaceShort ? Alarm.Resource : outcome.SpawnFailed ? Alarm.ForkFail : Alarm.StartJobFail;

    private Ending EndingFor(TryOutcome outcome, JobTry open, JobDefinition? job) => outcome.Kind switch
    {
        OutcomeKind.Exited when context.Settings.Rehearse || Succeeds(outcome.ExitCode ?? ExitCodes.None, job) =>
            new(JobStatus.Success, outcome.ExitCode, null),
        OutcomeKind.Killed => new(JobStatus.Terminated, outcome.ExitCode, outcome.Message),
        OutcomeKind.Vanished => new(JobStatus.Failure, ExitCodes.Vanished, outcome.Message),
        OutcomeKind.CouldNotStart or OutcomeKind.SpaceShort =>
            new(open.KillRequested ? JobStatus.Terminated : JobStatus.Failure, ExitCodes.NotStarted, outcome.Message),
        _ => new(JobStatus.Failure, outcome.ExitCode, outcome.Message),
    };

    public static bool Succeeds(int code, JobDefinition? job)
    {
        if (code is < 0 or ExitCodes.NotFound) return false;

        // Only commands have the attributes below, so any other type succeeds with 0 alone.
        if (job is null) return code == 0;
        if (job.FailCodes.Count > 0) return !job.FailCodes.Any(Holds);
        return job.SuccessCodes.Count > 0 ? job.SuccessCodes.Any(Holds) : code <= job.MaxExitSuccess;

        bool Holds(ExitCodeRange range) => range.Lowest <= code && code <= range.Highest;
    }
}
