using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>How a try or a run ended. <see cref="At"/> is earlier than now if the report was delayed.</summary>
internal sealed record Ending(JobStatus Status, int? ExitCode, string? Text)
{
    public Instant? At { get; init; }

    /// <summary>The last lines of the try's standard error.</summary>
    public string? ErrorLines { get; init; }

    /// <summary>The text and the error lines. The text is often just the last of those lines, and is then not repeated.</summary>
    public string? Details => ErrorLines is null ? Text
        : Text is null || ErrorLines.EndsWith(Text, StringComparison.Ordinal) ? $"Last error lines: {ErrorLines}"
        : $"{Text.TrimEnd('.')}. Last error lines: {ErrorLines}";

    /// <summary>Set by CHANGE_STATUS, which raises no alarm, sends no mail and kills nothing.</summary>
    public bool ByOperator { get; init; }

    /// <summary>Whether an idle box around the job works out its status again.</summary>
    public bool RecomputesBox { get; init; }
}

/// <summary>Ends a run, or schedules its next try.</summary>
internal sealed class Endings(RuleContext context)
{
    /// <summary>A job that should delete itself at once but did not succeed stays for its operator to look at.</summary>
    private static readonly Duration KeptAfterFailure = Duration.FromDays(7);

    /// <summary>A failure of the job itself, which <c>n_retrys</c> covers.</summary>
    public void Fail(Job job, Ending ending)
    {
        if (job.State.Attempt is not { } attempt || job.Definition.Retries == 0)
        {
            End(job, ending);
        }
        else if (attempt.Failures < job.Definition.Retries)
        {
            Retry(job, ending, attempt with { Failures = attempt.Failures + 1 });
        }
        else
        {
            End(job, ending, $"All {attempt.Failures + 1} tries failed.");
        }
    }

    /// <summary>A failure to start, which MaxRestartTrys covers.</summary>
    public void FailToStart(Job job, Alarm alarm, string? text)
    {
        var ending = new Ending(JobStatus.Failure, ExitCodes.NotStarted, text);
        context.Recorder.Alarm(job, alarm, text);
        if (job.State.Attempt is { } attempt && attempt.StartFailures < context.Settings.MaxRestartTrys)
            Retry(job, ending, attempt with { StartFailures = attempt.StartFailures + 1 });
        else
            End(job, ending, "It could not be started, however often that was tried.");
    }

    public void End(Job job, Ending ending, string? retriesSpent = null)
    {
        var (attempt, at) = (job.State.Attempt, ending.At ?? context.Now);

        // If the operator has set this very status already, its dependants have had their trigger.
        var isNewEnd = attempt is not null || ending.ByOperator || job.Status != ending.Status;
        Abandon(job, ending);
        context.Update(job, state => state with
        {
            LastEnd = at,
            EndTurn = isNewEnd ? context.NextSequence() : state.EndTurn,
            ExitCode = ending.ExitCode ?? (ending.ByOperator ? state.ExitCode : null),
            BoxRunOutcome = ending.Status,
        });
        context.Timers.Cancel(job, timer =>
            timer.Kind == TimerKind.MustComplete && (ending.ByOperator || timer.StartTime <= job.State.LastStart));
        if (job.Status.IsSetAside() && attempt is null && !ending.ByOperator)
        {
            context.Recorder.Comment(
                job, $"Its process ended in {ending.Status.AutoSysName()}; the job stays {job.Status.AutoSysName()}.");
            return;
        }

        context.SetStatus(job, ending.Status, ending.Text, at, triggers: isNewEnd);
        if (!ending.ByOperator) Announce(job, ending, retriesSpent);
        if (job.Saved.AutoDelete is { } delay)
        {
            var kept = delay == Duration.Zero && ending.Status != JobStatus.Success ? KeptAfterFailure : delay;
            context.Timers.Set(job, TimerKind.AutoDelete, at + kept);
        }
        if (job.IsBox) context.Boxes.Close(job, killsMembers: ending.Status != JobStatus.Success && !ending.ByOperator);

        if (attempt is { RejoinsBox: true }) context.Boxes.Rejoin(job, wasBusy: true);
        else context.BoxEndings.MemberEnded(job, attempt is { RepairsBox: true } ? ending with { RecomputesBox = true } : ending);

        // The process ended before that start time, and only its report was late.
        if (attempt?.SkippedStart >= at && at < context.Now)
        {
            context.Update(job, state => state with { StartPending = true });
            context.Triggers.EvaluateLater(job);
        }
    }

    /// <summary>Drops the run in progress with its timers and resources. A process, if there is one, goes on.</summary>
    public void Abandon(Job job, Ending? ending = null)
    {
        var attempt = job.State.Attempt;
        EndTry(job, ending ?? new(JobStatus.Inactive, null, null));
        if (job.State.TryId is null) context.Resources.RunEnded(job, ending?.Status == JobStatus.Success);
        if (attempt is null) return;

        // A run that is called off before it started leaves its override and its priority for the next.
        var isUnused = attempt is { Wait: not null, Failures: 0, StartFailures: 0 } && ending is null;
        var state = job.State with
        {
            Attempt = null,
            NextPriority = attempt.LaterPriority ?? (isUnused ? job.State.NextPriority : null),
            NextOverride = job.State.NextOverride ?? (isUnused ? attempt.Override : null),
        };
        if (attempt.Override is null)
        {
            context.Jobs.Set(job, state);
        }
        else
        {
            context.Jobs.Redefine(job, job.Saved, state);
            context.Timers.Reschedule(job);
        }
        if (attempt.Wait is not null) context.Admission.Reconsider();
    }

    private void EndTry(Job job, Ending ending)
    {
        context.Timers.Cancel(job, timer =>
            timer.Kind is TimerKind.Retry or TimerKind.TermRunTime or TimerKind.MaxRunTime or TimerKind.AgentOverdue
                or TimerKind.PendMachDelay);
        if (context.Tries.CurrentOf(job) is not { Ticket: null } withoutProcess) return;
        context.Tries.Close(withoutProcess, ending.Status, ending.ExitCode, ending.At ?? context.Now);
        context.Update(job, state => state with { TryId = null });
    }

    private void Retry(Job job, Ending failure, ActiveRun attempt)
    {
        EndTry(job, failure);
        context.Update(job, state => state with { Attempt = attempt, ExitCode = failure.ExitCode });
        context.Recorder.Status(job, JobStatus.Failure, failure.Text, failure.At, passing: true);
        var delay = context.Settings.RestartDelay(attempt.Failures + attempt.StartFailures);
        context.SetStatus(job, JobStatus.Restart, $"The next try is in {delay.TotalSeconds} seconds.");
        context.Timers.Set(job, TimerKind.Retry, context.Now + delay);
        if (job.IsBox) context.Boxes.Close(job, killsMembers: !failure.ByOperator);
    }

    private void Announce(Job job, Ending ending, string? retriesSpent)
    {
        if (retriesSpent is not null) context.Recorder.Alarm(job, Alarm.MaxRetries, retriesSpent);
        if ((ending.Status, job.Definition) is (JobStatus.Failure, { AlarmIfFail: true })
            or (JobStatus.Terminated, { AlarmIfTerminated: true }))
        {
            var isTerminated = ending.Status == JobStatus.Terminated && context.Settings.Has(ReleaseDifference.TerminatedAlarm);
            var alarm = isTerminated ? Alarm.JobTerminated : Alarm.JobFailure;
            context.Recorder.Alarm(job, alarm, FailureText.Of(job, ending, context.Jobs));
        }
        context.Recorder.MailEnd(job, ending.Details);
    }
}
