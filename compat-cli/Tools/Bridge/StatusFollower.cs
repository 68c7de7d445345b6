using NodaTime;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Verification;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>Takes a look at AutoSys: reads all statuses and globals, and applies what has changed in one transaction.</summary>
internal sealed class StatusFollower(
    AutoSysReports reports, DefinitionCopier definitions, BridgeState state, BridgeOptions options)
{
    private const int MaxOperatorChecks = 5;

    /// <summary>A start time this close to the report may or may not have found its job still running.</summary>
    private static readonly Duration ReportLag = Duration.FromSeconds(2);

    private HashSet<string> _names = [];

    /// <summary>Set when a look has found a reason to read the definitions before their time.</summary>
    public bool WantsDefinitions { get; set; }

    public void Look()
    {
        var began = state.Now;
        var rows = reports.Statuses().ToDictionary(row => row.Job);
        definitions.Reported = rows;
        if (state.LookedAt is null || _names.Count == 0 || !_names.SetEquals(rows.Keys)) definitions.Copy();
        _names = [.. rows.Keys];

        var changed =
            rows.Values.Where(row => state.Jobs[row.Job] is not { } seen || seen.After(row, began).Seen != seen).ToList();
        var (recovered, uncertain, lost) = Recover(rows, changed);

        // Globals are read after statuses, so that one which a job set as its last act is there for the job's dependants.
        var globals = reports.Globals();
        var findings = new List<ShadowFinding>();
        state.Change(change =>
        {
            var judge = new ShadowJudge(change.Processor, options.Tolerance);
            judge.Uncertain.UnionWith(uncertain);
            var firstSeen = changed.FindAll(row => state.Jobs[row.Job] is null);
            List<ReportedChange> changes =
                [.. new GlobalFollower(state)
                    .Changes(change, globals), .. StatusChanges(change, rows, changed, recovered, began)];
            Apply(change, judge, changes.ConvertAll(each => each with { At = reports.Latest(each.At, change.Row.Now) }), began);
            foreach (var job in firstSeen.Select(row => change.Processor.Estate.Jobs[row.Job]))
            {
                if (job is { RunsHere: false }) change.Processor.Rules().AutoSysJobs.InferPendingStart(job);
            }

            AlarmOfGaps(change, lost);
            findings = judge.Findings;
        });
        state.LookedAt = began;
        WithdrawOperatorsStarts(findings);
    }

    /// <summary>Asks for missed runs only where a job here, or one that is moving, depends on them.</summary>
    private (Dictionary<string, List<JobRow>> Recovered, List<string> Uncertain, List<string> Lost) Recover(
        Dictionary<string, JobRow> rows, List<JobRow> changed)
    {
        var known = changed.FindAll(row => state.Jobs[row.Job] is not null);
        if (known.Count == 0) return ([], [], []);
        var facts = state.Inspect(processor =>
        (
            from row in known
            let job = processor.Estate.Jobs[row.Job]
            where job is { RunsHere: false }
            let dependants = processor.Estate.Jobs.DependantsOfJob(job.Name, processor.Instance)
            select (Row: row, Root: processor.Estate.Jobs.RootOf(job).Name, IsNeeded: dependants.Any(IsOursOrMoving))
        ).ToList());

        var members = facts.Where(each => each.Root != each.Row.Job).Select(each => each.Row.Job).ToHashSet();
        var missed = new MissedRuns(
            reports, state.Jobs.All.Values.Max(seen => seen.Run), changed.Where(row => !members.Contains(row.Job)));
        var (recovered, uncertain) = (new Dictionary<string, List<JobRow>>(), new List<string>());
        foreach (var (row, root, isNeeded) in facts)
        {
            var (seen, boxRun) = (state.Jobs[row.Job]!, state.Jobs[root]?.Run ?? 0);
            if (missed.MayHaveMissedRun(seen, row, boxRun) || (seen.MayHideEnd(row) && !isNeeded)) uncertain.Add(row.Job);
            if (isNeeded) recovered[row.Job] = missed.Recover(seen, rows[row.Job], boxRun);
        }

        return (recovered, uncertain, missed.Lost);
    }

    private bool IsOursOrMoving(Job job) => job.State.Side != Side.AutoSys || state.Moves[job.Name] is not null;

    private List<ReportedStatus> StatusChanges(
        LedgerChange change, Dictionary<string, JobRow> rows, List<JobRow> changed, Dictionary<string, List<JobRow>> recovered,
        Instant now)
    {
        var (jobs, changes) = (change.Processor.Estate.Jobs, new List<ReportedStatus>());
        if (changed.Count > JobQueries.PageSize) jobs.All();
        foreach (var row in changed)
        {
            if (jobs[row.Job] is not { State.Side: not Side.Here } job) continue;
            var known = state.Jobs[row.Job];
            var isFollowed = !job.RunsHere && state.Moves[jobs.RootOf(job).Name]?.Phase != MovePhase.Returning;
            if (job.RunsHere && known is not null) AlarmIfStartedThere(change, job, known, row);

            // What a job did before the bridge knew of it starts nothing, unless it was inserted and run since the last look.
            var isNews = known is not null || row.LastStart >= state.LookedAt - Duration.FromMinutes(1);
            foreach (var shown in recovered.GetValueOrDefault(row.Job, []).Append(row))
            {
                (state.Jobs[row.Job], var own) = (state.Jobs[row.Job] ?? new()).After(shown, now);
                if (isFollowed) changes.AddRange(own.Select(each => each with { Triggers = each.Triggers && isNews }));
            }
        }

        // A box's start makes its members ACTIVATED here, even those whose rows are the same before and after it.
        var begun = changes.Where(each => each.Status == JobStatus.Running).Select(each => jobs[each.Job]!).Distinct();
        foreach (var member in begun.SelectMany(jobs.DescendantsOf).Distinct().ToList())
        {
            if (rows.TryGetValue(member.Name, out var shown) && state.Jobs[member.Name] is { } seen)
            {
                changes.Add(new(now, member.Name, seen.Status)
                {
                    Run = seen.Run,
                    Try = seen.Try,
                    ExitCode = shown.ExitCode,
                    NoExec = seen.NoExec,
                    Triggers = false,
                    IsUndated = true,
                });
            }
        }

        return changes;
    }

    private void Apply(LedgerChange change, ShadowJudge judge, List<ReportedChange> changes, Instant began)
    {
        var (processor, until) = (change.Processor, began - ReportLag);
        var timed = BridgeTable.NamesWithTimerBy(change.Sql, until).Select(name => processor.Estate.Jobs[name]!);
        new ReportReplay(processor, judge).Apply(changes, timed, until, state.LookedAt);

        // AutoSys cannot be blamed for a start while it has yet to be told of the cause.
        var overdue = began - (2 * options.Tolerance);
        if (BridgeOutbox.IsEmpty(change.Sql))
        {
            foreach (var job in BridgeTable.NamesOwedBefore(change.Sql, overdue).Select(name => processor.Estate.Jobs[name]!))
            {
                if (job.State.OwedAt < overdue && !IsOursOrMoving(job) && !WasJustTold(job, overdue)) judge.GiveUp(job);
            }
        }

        ShadowQueries.Write(change.Writes, judge.Findings, processor.Zone);
        BridgeTable.RecordLook(change.Sql, began);
    }

    private bool WasJustTold(Job job, Instant since) =>
        job.Saved.ConditionAtoms().OfType<JobAtom>().Any(atom => state.Sent[atom.Job]?.At > since);

    /// <summary>Its command there does nothing, but its status there is now false, and whoever forced it expects a run.</summary>
    private void AlarmIfStartedThere(LedgerChange change, Job job, SeenJob seen, JobRow row)
    {
        var root = change.Processor.Estate.Jobs.RootOf(job);
        if (row.Run == seen.Run || (job != root && row.Run == state.Jobs[root.Name]?.Run)) return;

        // No source says whether AutoSys gives a new run number to a job that is set RUNNING.
        var mayBeOurs = job == root && row.Status != JobStatus.Failure
            && state.Sent[job.Name]?.At > state.LookedAt - Duration.FromMinutes(1);
        WantsDefinitions = true;
        if (!mayBeOurs)
        {
            state.Raise(
                change, Alarm.ExternalDependencyError, job.Name,
                $"{job.Name} has moved here, but was started in AutoSys (run {row.Run}), where it is now "
                + $"{row.Status.AutoSysName()}.");
        }
    }

    private void AlarmOfGaps(LedgerChange change, List<string> lost)
    {
        foreach (var job in lost)
        {
            state.Raise(
                change, Alarm.ExternalDependencyError, job,
                $"{job} ran more often in AutoSys between two looks than the bridge reads back, so its oldest runs "
                + "trigger nothing.");
        }

        if (reports.Mistakes is [var first, ..])
        {
            state.AlarmOnce(
                change, "report", Alarm.ExternalDependencyError, null,
                $"The bridge cannot read {reports.Mistakes.Count} lines of AutoSys's reports, and misses what they say. The "
                + $"first is {first}.");
        }
        else
        {
            state.EndAlarm("report");
        }

        reports.Mistakes.Clear();
    }

    /// <summary>A summary does not show operators' events, so the detail of each unexpected start is asked for.</summary>
    private void WithdrawOperatorsStarts(List<ShadowFinding> findings)
    {
        var unexpected = findings.Where(finding => finding.Kind is VerifyFindingKind.Extra or VerifyFindingKind.Early);
        foreach (var finding in unexpected.Take(MaxOperatorChecks))
        {
            var lines = reports.Detail(finding.Job)?.Lines ?? [];
            if (lines.Any(line => line.Kind == EventKind.ForceStartJob || (line.Kind == EventKind.StartJob && !line.IsScheduled)))
                state.Save(sql => ShadowQueries.Withdraw(sql, finding));
        }
    }
}
