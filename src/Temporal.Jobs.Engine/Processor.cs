using NodaTime;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine;

/// <summary>
/// The serial event processor. Each call takes one input and settles all that follows from it, in every box, before it
/// returns. It reads no clock and starts nothing: its results are the estate's changes, events and orders.
/// </summary>
internal sealed class Processor(Estate estate, EngineSettings settings, string instance, Instant now)
{
    private readonly RuleContext _step = new(estate, settings, instance, now);

    public Estate Estate => estate;

    public EngineSettings Settings => settings;

    public string Instance => instance;

    /// <summary>The zone of jobs that name none, and of times that people read and type.</summary>
    public DateTimeZone Zone => _step.Timers.ZoneNamed(settings.TimeZone);

    public Instant Now
    {
        get => _step.Now;
        set => _step.Now = value;
    }

    public StartGate? StartGate
    {
        get => _step.Starts.Gate;
        set => _step.Starts.Gate = value;
    }

    /// <summary>Returns an error if the event could not be applied. One that is merely declined leaves a comment.</summary>
    public string? Apply(SentEvent sent, long id, Instant sentAt) => Settled(_step.Operator.Apply(sent, id, sentAt));

    /// <summary>Fires the earliest timer if it is due by <paramref name="time"/>.</summary>
    public bool FireTimerDueBy(Instant time) => Settled(_step.Timers.FireNext(time));

    /// <summary>Gives up on a job's earliest timer, so that one that cannot fire holds up no other.</summary>
    public void DropTimer(Job job, string reason) => _step.Timers.DropNext(job, reason);

    public void Apply(TryProgress progress) => Settled(() => _step.Reports.Progress(progress));

    /// <summary>
    /// Takes an agent's answer for a try, and tells whether the try is still open. <paramref name="onlySending"/> vouches
    /// that no agent can have seen its order before, so that an undelivered try may be taken back.
    /// </summary>
    public bool Apply(string tryId, TryOutcome outcome, bool onlySending = false) =>
        Settled(_step.Reports.Outcome(tryId, outcome, onlySending));

    public void Apply(ProbeOrder probe, MachineReading reading) => Settled(() => _step.Agents.Answered(probe.Machine, reading));

    public void Apply(ChooseOrder order, string? machine, string? error) =>
        Settled(() => _step.Admission.Chosen(order, machine, error));

    /// <summary>
    /// For a job that is known to have no process: fails it, and unlike a try that merely vanished it is retried as
    /// <c>n_retrys</c> allows. One that has already failed that way takes up its run again.
    /// </summary>
    public void FailLostJob(Job job, string text) => Settled(() =>
    {
        var (ending, open) = (new Ending(JobStatus.Failure, ExitCodes.Vanished, text), _step.Tries.CurrentOf(job));
        if (open is not null) _step.Tries.Close(open, ending.Status, ending.ExitCode, Now);
        _step.Update(job, state => state with { TryId = null });
        if (job.Status == JobStatus.Failure)
        {
            var boxIsIdle = _step.Jobs.BoxOf(job) is { Status: not JobStatus.Running };
            _step.Timers.Cancel(job, timer => timer.Kind == TimerKind.AutoDelete);
            _step.Update(job, state => state with { Attempt = new() { Failures = state.Try - 1, RepairsBox = boxIsIdle } });
        }
        if (open is { KillRequested: true }) _step.Endings.End(job, ending);
        else _step.Endings.Fail(job, ending);
    });

    /// <summary>Takes another instance's status change. Without <paramref name="triggers"/> it is only noted.</summary>
    public void ApplyExternal(string otherInstance, string job, JobFacts? facts, bool triggers) =>
        Settled(() => _step.Triggers.ExternalChanged(otherInstance, job, facts, triggers));

    /// <summary>Applies the statements that have no error; one that is refused changes nothing.</summary>
    public IReadOnlyList<StatementResult> Load(IReadOnlyList<JilStatement> statements, LoadOptions options) =>
        Settled(new Loader(_step, options).Load(statements));

    public void SaveCalendars(IEnumerable<CalendarDefinition> definitions)
    {
        foreach (var definition in definitions)
        {
            if (definition is Cycle cycle) estate.Cycles[cycle.Name] = cycle;
            else estate.Calendars[definition.Name] = definition;
        }
        foreach (var job in estate.Jobs.DependantsOf(DependencyKey.Calendars)) _step.Timers.Reschedule(job);
    }

    /// <summary>Works out next start times again, after the meaning of a time zone changed.</summary>
    public void Reschedule(IEnumerable<Job> jobs)
    {
        foreach (var job in jobs) _step.Timers.RescheduleKeepingDueStart(job);
    }

    /// <summary>Call when the settings name another time zone than the one for which start times were worked out.</summary>
    public void ChangeZoneFrom(string oldZone) => new InstanceZoneChange(_step).Apply(oldZone);

    /// <summary>An alarm about mail must not ask for more mail.</summary>
    public void Raise(Alarm alarm, string? job, string text, bool mails = true) =>
        _step.Recorder.Alarm(job is null ? null : estate.Jobs[job], alarm, text, mails);

    /// <summary>Records an alarm that was noticed outside the engine, and so brings its own time, run and machine.</summary>
    public void Raise(LedgerEvent alarm, bool mails)
    {
        estate.Events.Add(alarm);
        if (mails && alarm.Job is { } name && estate.Jobs[name] is { } job)
            _step.Recorder.MailAlarm(job, alarm.Alarm!.Value, alarm.Text);
    }

    /// <summary>Closes the record of a try whose outcome cannot be applied. That frees its load, and sets no status.</summary>
    public void CloseTryOnly(string tryId, TryOutcome outcome) => Settled(() =>
    {
        if (estate.Tries[tryId] is not { EndedAt: null } open) return;
        var job = estate.Jobs[open.Job];
        var succeeded = outcome is { Kind: OutcomeKind.Exited, ExitCode: { } code } && AgentReports.Succeeds(code, job?.Definition);
        _step.Tries.Close(open, succeeded ? JobStatus.Success : JobStatus.Failure, outcome.ExitCode, Now);
        if (job?.State.TryId == tryId) _step.Update(job, state => state with { TryId = null });
    });

    /// <summary>Judges a job again whose start the <see cref="StartGate"/> held back.</summary>
    public void StartIfReady(Job job) => Settled(() => _step.Starts.Evaluate(job));

    /// <summary>Asks an agent whether it is there, unless that question is still open.</summary>
    public void Probe(string agent) => _step.Agents.Probe(agent);

    public void AlarmIfMissing(string agent) => _step.Machines.AlarmIfMissing(agent);

    public MachineStatus StatusOfMachine(string machine) => _step.Machines.StatusOf(machine);

    /// <summary>Why MACH_OFFLINE and MACH_ONLINE cannot name it, or null.</summary>
    public string? WhyNotRealMachine(string machine) => _step.Machines.WhyNotReal(machine.ToLowerInvariant());

    public string AgentOf(string machine) => _step.Agents.AgentOf(machine);

    public Timetable? TimetableOf(Job job) => _step.Timers.TimetableOf(job);

    /// <summary>Judges a condition, or one of its atoms, as <paramref name="job"/> would see it now.</summary>
    public bool Holds(Jil.Conditions.Condition condition, Job job) => _step.Conditions.Holds(condition, job);

    public bool IsExcluded(Job job) => _step.Conditions.IsExcluded(job);

    public bool IsBypassed(Job job) => _step.Starts.IsBypassed(job);

    public string? LackingResource(Job job) => _step.Resources.Lacking(job, promised: _ => 0);

    public List<CandidateMachine> CandidatesFor(IEnumerable<string> machines) => _step.Agents.CandidatesFor(machines);

    private void Settled(Action input)
    {
        input();
        _step.Settle();
    }

    private T Settled<T>(T result)
    {
        _step.Settle();
        return result;
    }
}
