using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Opens and closes the record of each try, and sends its orders to the agent.</summary>
internal sealed class Tries(RuleContext context)
{
    private readonly StartOrders _orders = new(context);

    public JobTry? CurrentOf(Job job) => job.State.TryId is { } id ? context.Estate.Tries[id] : null;

    public void Dispatch(Job job, CandidateMachine place)
    {
        var definition = _orders.WithTypeCommand(job.Definition);
        var globals = new JobGlobals(definition, name => context.Estate.Globals[name]?.Value);
        if (WhyCannotRun(definition, globals) is { } reason)
        {
            OpenWithoutProcess(job);
            context.Recorder.Alarm(job, Alarm.StartJobFail, reason);
            context.Endings.Fail(job, new(JobStatus.Failure, ExitCodes.NotStarted, reason));
            return;
        }

        var opened = Open(job) with { Output = JobBlobs.OutputOf(definition) };
        var store = context.Agents[place.Agent].Store!;
        var ticket = new TryTicket(
            opened.Id, job.Name, opened.Run, opened.Number, place.Agent, store, context.Now.ToDateTimeOffset());
        opened = opened with { Ticket = ticket, Machine = place.Machine, Pool = place.Pool, Load = job.Definition.JobLoad };
        context.Estate.Tries[opened.Id] = opened;
        context.Agents.AddLoad(opened, +1);
        context.Update(job, state => state with { Machine = place.Machine });
        if (job.Status != JobStatus.Starting) context.SetStatus(job, JobStatus.Starting);
        CommentOnGlobals(job, globals);
        context.Recorder.Order(job, _orders.For(definition, opened, globals) with { TakenBack = job.State.Attempt!.TakenBack });
    }

    /// <summary>For a box, and for a try that ends before any agent gets an order for it.</summary>
    public void OpenWithoutProcess(Job job)
    {
        var opened = Open(job);
        context.Estate.Tries[opened.Id] = opened with { Status = JobStatus.Running, StartedAt = context.Now };
        context.Update(job, state => state with { LastStart = context.Now });
        context.Timers.Cancel(job, timer => timer.Kind == TimerKind.MustStart);
    }

    public void ShowRunning(Job job, Instant since)
    {
        context.Update(job, state => state with { LastStart = since });
        context.Timers.Cancel(job, timer => timer.Kind == TimerKind.MustStart);
        if (job.State.Attempt is null) return;
        context.SetStatus(job, JobStatus.Running, at: since);
        if (job.Definition.TermRunTime is { } limit) context.Timers.Set(job, TimerKind.TermRunTime, since + limit);
        if (job.Definition.MaxRunAlarm is { } expected) context.Timers.Set(job, TimerKind.MaxRunTime, since + expected);
    }

    public void Close(JobTry open, JobStatus status, int? exitCode, Instant at)
    {
        context.Estate.Tries[open.Id] = open with { Status = status, ExitCode = exitCode, EndedAt = at };
        context.Agents.AddLoad(open, -1);
        if (open.Load > 0) context.Admission.Reconsider();
    }

    /// <summary>Returns why not, if there is nothing to kill.</summary>
    public string? Kill(Job job, string? reason, IReadOnlyList<int>? signals = null)
    {
        if (CurrentOf(job) is { Ticket: { } ticket } open)
        {
            // The status waits for the agent: the process may have ended by itself, and then its own outcome stands.
            context.Estate.Tries[open.Id] = open with { KillRequested = true };
            var toSend = signals is { Count: > 0 } ? signals : context.Settings.KillSignals;
            context.Recorder.Order(job, new SignalOrder(ticket, toSend, IsKill: true));
            if (reason is not null) context.Recorder.Comment(job, reason);
            return null;
        }
        if (!job.IsBusy) return $"the job is {job.Status.AutoSysName()}";
        context.Endings.End(job, new(JobStatus.Terminated, null, reason));
        return null;
    }

    public string? Signal(Job job, IReadOnlyList<int> signals)
    {
        if (CurrentOf(job) is not { Ticket: { } ticket }) return "the job has no running process";
        context.Recorder.Order(job, new SignalOrder(ticket, signals, IsKill: false));
        return null;
    }

    private JobTry Open(Job job)
    {
        var id = $"{context.Estate.TryIdPrefix}{context.NextSequence()}";
        context.Timers.Cancel(job, timer => timer.Kind == TimerKind.AgentOverdue);
        context.Update(job, state => state with { TryId = id, Attempt = state.Attempt! with { Wait = null } });
        return new(id, job.Id, job.Name, job.State.Run, job.State.Try) { OverrideNumber = job.State.Attempt!.Override?.Number };
    }

    private string? WhyCannotRun(JobDefinition job, JobGlobals globals)
    {
        if (context.Settings.Rehearse) return null;
        if (context.Settings.FailOnUnsetGlobal && globals.Unset is { } unset)
            return $"Not run, because FailOnUnsetGlobal is on and a global is not set: {unset}.";
        var error = job.LimitsError ?? job.WatchError ?? _orders.TypeFault(job) ?? new JobBlobs(context).InputFault(job);
        return error is not null ? $"Not run: {error}." : null;
    }

    /// <summary>Either case lets a job succeed with its work undone. Values are left out, since they may be secrets.</summary>
    private void CommentOnGlobals(Job job, JobGlobals globals)
    {
        if (globals.Unset is { } unset) context.Recorder.Comment(job, $"A global is not set, and is left empty: {unset}.");
        if (!context.Settings.ShellParsesGlobals && globals.WithShellSyntax is { } plain)
        {
            context.Recorder.Comment(job, "A global holds quotes or other shell syntax, which is passed as plain text "
                + $"unless ShellParsesGlobals is on: {plain}.");
        }
    }
}
