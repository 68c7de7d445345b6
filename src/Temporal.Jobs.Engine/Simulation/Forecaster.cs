using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>
/// Simulates an instance onwards from its live state: every agent answers, and every job succeeds in its usual time. It uses up
/// the processor, so give it one whose changes are never stored, and ask it once.
/// </summary>
internal sealed class Forecaster(Processor processor, LiveState live)
{
    /// <summary>
    /// Every start is simulated from this long before the period. Before that, only each job's last start time is.
    /// </summary>
    private static readonly Duration LeadIn = Duration.FromDays(1);

    /// <summary>How far back a job's last start time is looked for, nearest first.</summary>
    private static readonly Duration[] LookBacks = [.. new[] { 1, 25, 8 * 24, 32 * 24, 367 * 24 }.Select(Duration.FromHours)];

    /// <summary>Jobs that start one another in a circle would otherwise run all the way to a distant period.</summary>
    private const int MaxStartsBeforeLeadIn = 50;

    private static readonly Duration ShortestRun = Duration.FromSeconds(1);

    private readonly RuleContext _context = new(processor.Estate, processor.Settings, processor.Instance, processor.Now);
    private IReadOnlyDictionary<long, Duration> _runTimes = new Dictionary<long, Duration>();

    /// <summary>The jobs' start times are placeholders, which must not fire.</summary>
    private bool IsRewound { get; init; }

    /// <summary>
    /// The runs of <paramref name="jobs"/> that overlap the period, lazily and in order of start. Those that are under way have
    /// their real start. The period does not begin before now.
    /// </summary>
    public IEnumerable<ExpectedRun> Runs(IReadOnlyCollection<Job> jobs, Instant from, Instant to)
    {
        var (wanted, scope) = (jobs.ToDictionary(job => job.Name), ForecastScope.Of(jobs, _context.Jobs));
        var runs = new ExpectedRuns(wanted.GetValueOrDefault, from, to);
        foreach (var job in jobs.Where(job => job.Status == JobStatus.Running).OrderBy(job => job.State.LastStart))
            runs.Add(new(job, job.State.LastStart ?? processor.Now, job.IsBox ? null : job.State.Machine) { IsUnderWay = true });
        return WithPlannedEnds(runs.In(History(scope, from, to + ExpectedRuns.Overrun)));
    }

    /// <summary>
    /// The runs that the present definitions give for a period that has begun. Holds, ice, globals and the statuses of jobs that
    /// have ended are taken as they are now.
    /// </summary>
    public IEnumerable<ExpectedRun> RunsInThePast(IReadOnlyCollection<Job> jobs, Instant from, Instant to)
    {
        var origin = from - LeadIn - LookBacks[^1];
        foreach (var open in live.OpenTries) _context.Tries.Close(open, JobStatus.Inactive, null, origin);
        foreach (var job in ForecastScope.Of(jobs, _context.Jobs))
        {
            _context.Resources.ReleaseAll(job);
            var keepsStatus = job.Status.HasEnded() || job.Status.IsSetAside();
            _context.Update(job, state => new()
            {
                Status = keepsStatus ? state.Status : JobStatus.Inactive,
                StatusAt = origin,
                LastEnd = keepsStatus && state.LastEnd is not null ? origin : null,
                ExitCode = keepsStatus ? state.ExitCode : null,
                NoExec = state.NoExec,
                Timers = job.Saved.Dates is { SetsStartTimes: true } ? [new(TimerKind.StartTime, origin)] : [],
            });
        }
        processor.Now = origin;
        return new Forecaster(processor, live with { OpenTries = [], WaitingEvents = [] }) { IsRewound = true }
            .Runs(jobs, from, to);
    }

    private IEnumerable<LedgerEvent> History(HashSet<Job> scope, Instant from, Instant until)
    {
        var leadIn = from - LeadIn;
        _runTimes = live.RunTimes([.. scope.Where(job => !job.IsBox).Select(job => job.Id)]);
        foreach (var job in scope.Where(job => job.NextStart < leadIn)) SkipTo(job, leadIn);

        var earlyStarts = new Dictionary<Job, int>();
        processor.StartGate = (job, _) => scope.Contains(job)
            && (processor.Now >= leadIn || (earlyStarts[job] = earlyStarts.GetValueOrDefault(job) + 1) <= MaxStartsBeforeLeadIn);
        var simulator = new Simulator(processor, Plan) { LeavesOut = job => !scope.Contains(job) };
        simulator.Adopt(live.OpenTries.Where(open => open.Ticket is not null), UnansweredOrders());

        var events = live.WaitingEvents.ToLookup(timed => timed.At <= leadIn);
        foreach (var line in simulator.Run(events[true], Instant.Max(leadIn, processor.Now))) yield return line;
        processor.Now = Instant.Max(leadIn, processor.Now);
        foreach (var job in earlyStarts.Where(each => each.Value > MaxStartsBeforeLeadIn).Select(each => each.Key).ToList())
        {
            if (_context.Jobs.Contains(job)) processor.StartIfReady(job);
        }
        foreach (var line in simulator.Run(events[false], until)) yield return line;
    }

    /// <summary>The last start time before the lead-in is kept, since other jobs' conditions may rest on its result.</summary>
    private void SkipTo(Job job, Instant leadIn)
    {
        if (processor.TimetableOf(job) is not { } timetable) return;
        var earliest = job.NextStart!.Value;
        var start = LastBefore(timetable, leadIn, earliest)
            ?? (IsRewound ? timetable.NextStartAfter(leadIn - Duration.Epsilon) : earliest);
        if (start is { } due) _context.Timers.Set(job, TimerKind.StartTime, due);
        else _context.Timers.Cancel(job, timer => timer.Kind == TimerKind.StartTime);
    }

    private static Instant? LastBefore(Timetable timetable, Instant limit, Instant earliest)
    {
        foreach (var lookBack in LookBacks)
        {
            Instant? last = null;
            while (timetable.NextStartAfter(last ?? Instant.Max(limit - lookBack, earliest)) is { } next && next < limit)
                last = next;
            if (last is not null || limit - lookBack <= earliest) return last;
        }
        return null;
    }

    private List<WorkOrder> UnansweredOrders() =>
    [
        .. live.SilentAgents.Select(agent => new ProbeOrder(agent)),
        .. from job in _context.Jobs.Waiting().All
           let wait = job.State.Attempt!.Wait!
           where wait is { ChooserAsked: true, ChosenMachine: null }
           select new ChooseOrder(job.Name, wait.Turn, job.Definition.MachineChooser ?? ""),
    ];

    private Duration UsualTime(Job? job) =>
        job is not null && _runTimes.TryGetValue(job.Id, out var usual)
            ? Duration.Max(usual, ShortestRun)
            : TryPlan.Default.Takes;

    /// <summary>Exit code 0 fails a job whose <c>success_codes</c> leave it out.</summary>
    private TryPlan Plan(TryTicket ticket)
    {
        var job = _context.Jobs[ticket.Job];
        var exitCode = Enumerable.Range(0, 256).FirstOrDefault(code => AgentReports.Succeeds(code, job?.Definition));
        return new(UsualTime(job), exitCode) { IsAssumed = true };
    }

    /// <summary>A command that outlasts the simulation still has its usual time.</summary>
    private IEnumerable<ExpectedRun> WithPlannedEnds(IEnumerable<ExpectedRun> runs) => runs.Select(run =>
        run is { End: null, Job: { IsBox: false, State.TryId: not null, Definition.Watch: not { Continuous: true } } job }
            ? run with { End = run.Start + UsualTime(job), Status = JobStatus.Success }
            : run);
}
