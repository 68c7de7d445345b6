using NodaTime;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine;

/// <summary>
/// The serial event processor. Each call takes one input and applies all that follows from it, in every box, before it returns.
/// It reads no clock and starts nothing: its results are the estate's changes, events and work orders.
/// </summary>
internal sealed class Processor(Estate estate, EngineSettings settings, string instance, Instant now)
{
    private readonly RuleContext _context = new(estate, settings, instance, now);

    public Estate Estate => estate;

    public EngineSettings Settings => settings;

    public string Instance => instance;

    /// <summary>The zone of jobs that name none, and of times that people read and type.</summary>
    public DateTimeZone Zone => _context.Timers.ZoneNamed(settings.TimeZone);

    public Instant Now
    {
        get => _context.Now;
        set => _context.Now = value;
    }

    public Func<bool> IsSchedulerDown
    {
        init => _context.IsSchedulerDown = value;
    }

    public StartGate? StartGate
    {
        get => _context.Starts.Gate;
        set => _context.Starts.Gate = value;
    }

    /// <summary>Returns an error if the event could not be applied. One that is merely declined leaves a comment.</summary>
    public string? Apply(SentEvent sent, long id, Instant sentAt) => Settled(_context.Operator.Apply(sent, id, sentAt));

    /// <summary>Fires the earliest timer if it is due by <paramref name="time"/>.</summary>
    public bool FireTimerDueBy(Instant time) => Settled(_context.Timers.FireNext(time));

    /// <summary>Drops a job's earliest timer, so that one that cannot fire does not block the others.</summary>
    public void DropTimer(Job job, string reason) => _context.Timers.DropNext(job, reason);

    public void Apply(TryProgress progress) => Settled(() => _context.Reports.Progress(progress));

    /// <summary>
    /// Applies an agent's answer for a try, and returns whether the try is still open. <paramref name="onlySending"/> means that
    /// the work order was sent only this once, so that an undelivered try can safely be withdrawn.
    /// </summary>
    public bool Apply(string tryId, TryOutcome outcome, bool onlySending = false) =>
        Settled(_context.Reports.Outcome(tryId, outcome, onlySending));

    public void Apply(ProbeOrder probe, MachineReading reading) =>
        Settled(() => _context.Agents.Answered(probe.Machine, reading));

    public void Apply(ChooseOrder order, string? machine, string? error) =>
        Settled(() => _context.Admission.Chosen(order, machine, error));

    /// <summary>
    /// Fails a job that is known to have no process. Unlike a try that merely vanished, it is retried as <c>n_retrys</c> allows.
    /// A job that has already failed by vanishing resumes its run.
    /// </summary>
    public void FailLostJob(Job job, string text) => Settled(() =>
    {
        var (ending, open) = (new Ending(JobStatus.Failure, ExitCodes.Vanished, text), _context.Tries.CurrentOf(job));
        if (open is not null) _context.Tries.Close(open, ending.Status, ending.ExitCode, Now);
        _context.Update(job, state => state with { TryId = null });
        if (job.Status == JobStatus.Failure)
        {
            var boxIsIdle = _context.Jobs.BoxOf(job) is { Status: not JobStatus.Running };
            _context.Timers.Cancel(job, timer => timer.Kind == TimerKind.AutoDelete);
            _context.Update(job, state => state with { Attempt = new() { Failures = state.Try - 1, RepairsBox = boxIsIdle } });
        }
        if (open is { KillRequested: true }) _context.Endings.End(job, ending);
        else _context.Endings.Fail(job, ending);
    });

    /// <summary>
    /// Applies a status change in another instance. Without <paramref name="triggers"/> it is recorded but starts nothing.
    /// </summary>
    public void ApplyExternal(string otherInstance, string job, JobFacts? facts, bool triggers) =>
        Settled(() => _context.Triggers.ExternalChanged(otherInstance, job, facts, triggers));

    /// <summary>Applies the statements that have no error; one that is refused changes nothing.</summary>
    public IReadOnlyList<StatementResult> Load(IReadOnlyList<JilStatement> statements, LoadOptions options) =>
        Settled(new Loader(_context, options).Load(statements));

    public void SaveCalendars(IEnumerable<CalendarDefinition> definitions)
    {
        foreach (var definition in definitions)
        {
            if (definition is Cycle cycle) estate.Cycles[cycle.Name] = cycle;
            else estate.Calendars[definition.Name] = definition;
        }
        foreach (var job in estate.Jobs.DependantsOf(DependencyKey.Calendars)) _context.Timers.Reschedule(job);
    }

    /// <summary>Works out next start times again, after the meaning of a time zone changed.</summary>
    public void Reschedule(IEnumerable<Job> jobs)
    {
        foreach (var job in jobs) _context.Timers.RescheduleKeepingDueStart(job);
    }

    /// <summary>Call when the settings name another time zone than the one for which start times were worked out.</summary>
    public void ChangeZoneFrom(string oldZone) => new InstanceZoneChange(_context).Apply(oldZone);

    /// <summary>
    /// Raises an alarm. Pass false for <paramref name="mails"/> if it is about mail, so that it causes no more mail.
    /// </summary>
    public void Raise(Alarm alarm, string? job, string text, bool mails = true) =>
        _context.Recorder.Alarm(job is null ? null : estate.Jobs[job], alarm, text, mails);

    /// <summary>Records an alarm that was raised outside the engine, and so has its own time, run and machine.</summary>
    public void Raise(LedgerEvent alarm, bool mails)
    {
        estate.Events.Add(alarm);
        if (mails && alarm.Job is { } name && estate.Jobs[name] is { } job)
            _context.Recorder.MailAlarm(job, alarm.Alarm!.Value, alarm.Text);
    }

    /// <summary>Closes the record of a try whose outcome cannot be applied. That frees its load, and sets no status.</summary>
    public void CloseTryOnly(string tryId, TryOutcome outcome) => Settled(() =>
    {
        if (estate.Tries[tryId] is not { EndedAt: null } open) return;
        var job = estate.Jobs[open.Job];
        var succeeded = outcome is { Kind: OutcomeKind.Exited, ExitCode: { } code }
            && AgentReports.Succeeds(code, job?.Definition);
        _context.Tries.Close(open, succeeded ? JobStatus.Success : JobStatus.Failure, outcome.ExitCode, Now);
        if (job?.State.TryId == tryId) _context.Update(job, state => state with { TryId = null });
    });

    /// <summary>Evaluates again a job whose start the <see cref="StartGate"/> held back.</summary>
    public void StartIfReady(Job job) => Settled(() => _context.Starts.Evaluate(job));

    /// <summary>Puts a top-level job and all inside it on another side, with a comment in its history.</summary>
    public void SetSide(Job root, Side side, string comment) => Settled(() => _context.AutoSysJobs.SetSide(root, side, comment));

    /// <summary>Ends a cut-over. Returns the time of the start that the job was owed, if any, which it now makes.</summary>
    public Instant? TakeFromAutoSys(Job root) => Settled(_context.AutoSysJobs.Take(root));

    /// <summary>Holds a job, as JOB_ON_HOLD would.</summary>
    public void Hold(Job job) => Settled(_context.Holds.SetAside(job, JobStatus.OnHold));

    /// <summary>The rules themselves, for the parts of the engine that analyse an estate or replay reports.</summary>
    public RuleContext Rules() => _context;

    /// <summary>Probes an agent, unless an earlier probe is still unanswered.</summary>
    public void Probe(string agent) => _context.Agents.Probe(agent);

    public void AlarmIfMissing(string agent) => _context.Machines.AlarmIfMissing(agent);

    public MachineStatus StatusOfMachine(string machine) => _context.Machines.StatusOf(machine);

    /// <summary>Why MACH_OFFLINE and MACH_ONLINE cannot name it, or null.</summary>
    public string? WhyNotRealMachine(string machine) => _context.Machines.WhyNotReal(machine.ToLowerInvariant());

    public string AgentOf(string machine) => _context.Agents.AgentOf(machine);

    public Timetable? TimetableOf(Job job) => _context.Timers.TimetableOf(job);

    /// <summary>Evaluates a condition, or one of its atoms, as <paramref name="job"/> would see it now.</summary>
    public bool Holds(Jil.Conditions.Condition condition, Job job) => _context.Conditions.Holds(condition, job);

    public bool IsExcluded(Job job) => _context.Conditions.IsExcluded(job);

    /// <summary>Whether the job would be called off if it left a queue now.</summary>
    public bool FailsRetest(Job job) => _context.QueuedStarts.Unmet(job) is not null;

    public bool IsBypassed(Job job) => _context.Starts.IsBypassed(job);

    /// <summary>What the job needs of each of its resources, on the machine that suits them best.</summary>
    public List<ResourceNeed> ResourceNeeds(Job job) => _context.Resources.NeedsOf(job);

    public List<CandidateMachine> CandidatesFor(IEnumerable<string> machines) => _context.Agents.CandidatesFor(machines);

    private void Settled(Action input)
    {
        input();
        _context.Settle();
    }

    private T Settled<T>(T result)
    {
        _context.Settle();
        return result;
    }
}
