using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Opens and closes the record of each try, and sends its orders to the agent.</summary>
internal sealed class Tries(RuleContext step)
{
    public JobTry? CurrentOf(Job job) => job.State.TryId is { } id ? step.Estate.Tries[id] : null;

    public void Dispatch(Job job, CandidateMachine place)
    {
        var globals = new JobGlobals(job.Definition, name => step.Estate.Globals[name]?.Value);
        if (WhyCannotRun(job.Definition, globals) is { } reason)
        {
            OpenWithoutProcess(job);
            step.Recorder.Alarm(job, Alarm.StartJobFail, reason);
            step.Endings.Fail(job, new(JobStatus.Failure, ExitCodes.NotStarted, reason));
            return;
        }

        var opened = Open(job);
        var store = step.Agents[place.Agent].Store!;
        var ticket = new TryTicket(
            opened.Id, job.Name, opened.Run, opened.Number, place.Agent, store, step.Now.ToDateTimeOffset());
        opened = opened with { Ticket = ticket, Machine = place.Machine, Pool = place.Pool, Load = job.Definition.JobLoad };
        step.Estate.Tries[opened.Id] = opened;
        step.Agents.AddLoad(opened, +1);
        step.Update(job, state => state with { Machine = place.Machine });
        if (job.Status != JobStatus.Starting) step.SetStatus(job, JobStatus.Starting);
        RemarkOn(job, globals);
        var order = OrderFor(job.Definition, ticket) with { TakenBack = job.State.Attempt!.TakenBack };
        step.Recorder.Order(job, step.Settings.ShellParsesGlobals ? globals.SubstituteIn(order) : globals.AttachTo(order));
    }

    /// <summary>For a box, and for a try that ends before any agent hears of it.</summary>
    public void OpenWithoutProcess(Job job)
    {
        var opened = Open(job);
        step.Estate.Tries[opened.Id] = opened with { Status = JobStatus.Running, StartedAt = step.Now };
        step.Update(job, state => state with { LastStart = step.Now });
        step.Timers.Cancel(job, timer => timer.Kind == TimerKind.MustStart);
    }

    public void ShowRunning(Job job, Instant since)
    {
        step.Update(job, state => state with { LastStart = since });
        step.Timers.Cancel(job, timer => timer.Kind == TimerKind.MustStart);
        if (job.State.Attempt is null) return;
        step.SetStatus(job, JobStatus.Running, at: since);
        if (job.Definition.TermRunTime is { } limit) step.Timers.Set(job, TimerKind.TermRunTime, since + limit);
        if (job.Definition.MaxRunAlarm is { } expected) step.Timers.Set(job, TimerKind.MaxRunTime, since + expected);
    }

    public void Close(JobTry open, JobStatus status, int? exitCode, Instant at)
    {
        step.Estate.Tries[open.Id] = open with { Status = status, ExitCode = exitCode, EndedAt = at };
        step.Agents.AddLoad(open, -1);
        if (open.Load > 0) step.Admission.Reconsider();
    }

    /// <summary>Returns why not, if there is nothing to kill.</summary>
    public string? Kill(Job job, string? reason, IReadOnlyList<int>? signals = null)
    {
        if (CurrentOf(job) is { Ticket: { } ticket } open)
        {
            // The status waits for the agent: the process may have ended by itself, and then its own outcome stands.
            step.Estate.Tries[open.Id] = open with { KillRequested = true };
            var toSend = signals is { Count: > 0 } ? signals : step.Settings.KillSignals;
            step.Recorder.Order(job, new SignalOrder(ticket, toSend, IsKill: true));
            if (reason is not null) step.Recorder.Comment(job, reason);
            return null;
        }
        if (!job.IsBusy) return $"the job is {job.Status.AutoSysName()}";
        step.Endings.End(job, new(JobStatus.Terminated, null, reason));
        return null;
    }

    public string? Signal(Job job, IReadOnlyList<int> signals)
    {
        if (CurrentOf(job) is not { Ticket: { } ticket }) return "the job has no running process";
        step.Recorder.Order(job, new SignalOrder(ticket, signals, IsKill: false));
        return null;
    }

    private JobTry Open(Job job)
    {
        var id = $"{step.Estate.TryIdPrefix}{step.NextTurn()}";
        step.Timers.Cancel(job, timer => timer.Kind == TimerKind.AgentOverdue);
        step.Update(job, state => state with { TryId = id, Attempt = state.Attempt! with { Wait = null } });
        return new(id, job.Id, job.Name, job.State.Run, job.State.Try) { OverrideNumber = job.State.Attempt!.Override?.Number };
    }

    private string? WhyCannotRun(JobDefinition job, JobGlobals globals)
    {
        if (step.Settings.Rehearse) return null;
        if (step.Settings.FailOnUnsetGlobal && globals.Unset is { } unset)
            return $"Not run, because FailOnUnsetGlobal is on and a global is not set: {unset}.";
        return job.LimitsError is { } error ? $"Not run: {error}." : null;
    }

    /// <summary>Either case lets a job succeed with its work undone. Values are left out, since they may be secrets.</summary>
    private void RemarkOn(Job job, JobGlobals globals)
    {
        if (globals.Unset is { } unset) step.Recorder.Comment(job, $"A global is not set, and is left empty: {unset}.");
        if (!step.Settings.ShellParsesGlobals && globals.WithShellSyntax is { } plain)
        {
            step.Recorder.Comment(job, "A global holds quotes or other shell syntax, which is passed as plain text "
                + $"unless ShellParsesGlobals is on: {plain}.");
        }
    }

    private static StartOrder EmptyOrderFor(JobDefinition job, TryTicket ticket) => job.Type == JobType.Other
        ? new TypedStartOrder(ticket, job.Attributes["job_type"]!, job.TypeAttributes)
        : new StartOrder(ticket);

    private StartOrder OrderFor(JobDefinition job, TryTicket ticket) => EmptyOrderFor(job, ticket) with
    {
        Owner = job.Owner,
        Command = job.Command,
        Watch = job.Watch,
        Profile = job.Profile,
        StdIn = job.StdIn,
        StdOut = job.StdOut,
        StdErr = job.StdErr,
        Environment = job.Environment,
        SpaceChecks = job.SpaceChecks,
        HeartbeatSeconds = (int?)job.HeartbeatInterval?.TotalSeconds,
        Limits = job.Limits.Count > 0 ? job.Limits : null,
        MaxOutputMegabytes = step.Settings.MaxOutputMegabytes,
        ZeroIsFailure = !AgentReports.Succeeds(0, job),
    };
}
