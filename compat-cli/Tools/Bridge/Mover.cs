using NodaTime;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>
/// Takes moves through their phases. Each phase reads what AutoSys has before it changes anything, so it can be repeated. A job
/// is on neither side from the first phase until AutoSys's copy is proved unable to run, or proved restored.
/// </summary>
internal sealed class Mover(
    AutoSysClient client, AutoSysReports reports, DefinitionCopier definitions, StatusFollower follower, OutboxSender sender,
    BridgeState state)
{
    private const int MaxRounds = 4;

    /// <summary>What was done or went wrong, for whoever asked. The caller clears them.</summary>
    public List<string> Notes { get; } = [];

    public List<string> Errors { get; } = [];

    public bool HasWork => state.Moves.All.Values.Any(move => move.Phase is not (MovePhase.Moved or MovePhase.Owing))
        || (state.InPhase(MovePhase.Owing) is [_, ..] owing
            && state.Inspect(processor => owing.Exists(name => !IsWaiting(processor, name))));

    /// <summary>The JIL that gives AutoSys's copies the wanted form. Null if they have it.</summary>
    public static AutoSysCall? Jil(
        IEnumerable<AutoSysCopy> copies, Func<string, AttributeSet?> current, Func<AutoSysCopy, AttributeSet> wanted)
    {
        var text = string.Concat(copies.Select(copy =>
            current(copy.Name) is { } now ? copy.Jil(now, copy.Merged(now, wanted(copy))) : copy.Jil(null, wanted(copy))));
        return text.Length == 0 ? null : new("jil") { Input = text };
    }

    /// <summary>
    /// The top-level job comes last, since it may start at once. One that AutoSys lacks must precede its members.
    /// </summary>
    public static IEnumerable<AutoSysCopy> InRestoringOrder(
        IReadOnlyList<AutoSysCopy> tree, Func<string, AttributeSet?> current) =>
        current(tree[0].Name) is null ? tree : tree.Skip(1).Append(tree[0]);

    /// <summary>
    /// The events that give AutoSys's copies the holds and no-exec that ours have. Their ends are there already.
    /// </summary>
    public List<AutoSysCall> StateCalls(Processor processor, string root)
    {
        var calls = new List<AutoSysCall>();
        foreach (var job in state.Moves[root]!.Saved.Select(copy => processor.Estate.Jobs[copy.Name]).OfType<Job>())
        {
            if (sender.StatusThere(job.Name) is not { } there) continue;
            if (AutoSysJobs.IsActive(there)) calls.Add(OutboxSender.ChangeStatus(job.Name, JobStatus.Inactive));
            if (job.Status == JobStatus.OnHold && there != JobStatus.OnHold && !state.Moves[root]!.IsRearmed)
                calls.Add(OutboxSender.Event(EventKind.OnHold, job.Name));
            if (job.State.NoExec != state.Jobs[job.Name]!.NoExec && processor.Estate.Jobs.BoxOf(job)?.State.NoExec != true)
                calls.Add(OutboxSender.Event(job.State.NoExec ? EventKind.OnNoExec : EventKind.OffNoExec, job.Name));
        }

        return calls;
    }

    public void Advance()
    {
        if (state.InPhase(MovePhase.Blocking) is [_, ..] blocking) Block(blocking);
        if (state.InPhase(MovePhase.Disarming) is [_, ..] disarming) Disarm(disarming);
        if (state.InPhase(MovePhase.Returning) is [_, ..] returning) Return(returning);
        if (state.InPhase(MovePhase.Restoring) is [_, ..] restoring) Restore(restoring);
        if (state.InPhase(MovePhase.Owing) is [_, ..] owing) PayOwedStarts(owing);
    }

    /// <summary>Disarms copies that someone has made able to run again. Ours stay on hold.</summary>
    public void DisarmAgain(List<string> roots)
    {
        var export = definitions.ReadJobs();
        var copies = CopiesOf(roots).Where(copy => export[copy.Name] is not null);
        if (Jil(copies, name => export[name], copy => copy.Disarmed()) is { } jil) client.TryRun(jil);
        export = definitions.Copy();
        foreach (var root in roots)
        {
            if (TwoSidedJobs.Armed(root, state.Moves[root]!, export) is [_, ..] armed)
                Errors.Add($"{root} can still run in AutoSys ({JobNames.Summarize(armed)}); undo that there");
            else
                Notes.Add(
                    $"{root} is disarmed in AutoSys again. It stays on hold here: see whether it ran there, and then "
                    + "release it.");
        }
    }

    /// <summary>A start time that found its condition false, which AutoSys forgot when the job was saved.</summary>
    private static bool IsWaiting(Processor processor, string root) =>
        processor.Estate.Jobs[root]?.State is { StartPending: true, OwedAt: null };

    private IEnumerable<AutoSysCopy> CopiesOf(List<string> roots) => roots.SelectMany(root => state.Moves[root]!.Saved);

    private void SetPhase(IEnumerable<string> roots, MovePhase phase)
    {
        foreach (var root in roots) state.Moves[root] = state.Moves[root]! with { Phase = phase };
    }

    /// <summary>Only the top-level jobs are touched, so that a run which began at the last moment goes on unharmed.</summary>
    private void Block(List<string> roots)
    {
        var cause =
            Edit(roots.Select(root => state.Moves[root]!.Saved[0]), copy => copy.Blocked(), out _) ?? StartedMeanwhile(roots);
        SetPhase(roots, cause is null ? MovePhase.Disarming : MovePhase.Restoring);
        Finish(roots, cause);
    }

    private void Disarm(List<string> roots)
    {
        var cause = Edit(CopiesOf(roots), copy => copy.Disarmed(), out var export)
            ?? roots.Select(root => Edited(root, export)).FirstOrDefault(change => change is not null)
            ?? StartedMeanwhile(roots);
        if (cause is not null)
        {
            SetPhase(roots, MovePhase.Restoring);
            Finish(roots, cause);
            return;
        }

        state.Change(change =>
        {
            SetPhase(roots, MovePhase.Moved);
            foreach (var root in roots.Select(name => change.Processor.Estate.Jobs[name]!))
            {
                if (root.State is { StartPending: true, OwedAt: null })
                    Notes.Add($"{root.Name} has a start time that has passed, and starts here as soon as it may.");
                if (change.Processor.TakeFromAutoSys(root) is { } due)
                    Notes.Add(
                        $"{root.Name} fell due at {due.ToText(change.Processor.Zone)}, during the move, and has started here.");
            }
        });
    }

    private void Finish(List<string> roots, string? failure)
    {
        if (failure is null)
        {
            state.Save();
            return;
        }

        Errors.Add($"{failure}, so nothing has moved");
        state.Change(change => state.Raise(
            change, Alarm.ExternalDependencyError, roots[0],
            $"The cut-over of {JobNames.Summarize(roots)} is being undone: {failure}."));
    }

    /// <summary>Edits AutoSys's copies and reads them back. Returns what is not as wanted, if anything.</summary>
    private string? Edit(
        IEnumerable<AutoSysCopy> given, Func<AutoSysCopy, AttributeSet> wanted, out AutoSysExport after, bool inserts = false)
    {
        var (copies, before) = (given.ToList(), definitions.ReadJobs());
        after = before;
        if (!inserts && copies.Find(copy => before[copy.Name] is null) is { } gone) return $"{gone.Name} was deleted in AutoSys";
        if (Jil(copies, name => before[name], wanted) is not { } jil) return null;

        var answer = client.TryRun(jil);
        var read = after = definitions.ReadJobs();
        return copies.Find(copy => read[copy.Name] is not { } now || !copy.Matches(now, wanted(copy))) is not { } wrong ? null
            : answer.ExitCode != 0 ? $"AutoSys refused the change to {wrong.Name}: {AutoSysClient.Failure(jil, answer)}"
            : $"AutoSys took the change to {wrong.Name}, but does not show it";
    }

    private string? Edited(string root, AutoSysExport export)
    {
        var move = state.Moves[root]!;
        var changed = move.Saved.Where(copy => AutoSysCopy.Differences(export[copy.Name]!, copy.Disarmed()).Count > 0)
            .Select(copy => copy.Name).Concat(TwoSidedJobs.Armed(root, move, export));
        return changed.FirstOrDefault() is { } first ? $"{root} was changed in AutoSys during the move ({first})" : null;
    }

    /// <summary>A start that AutoSys decided on before the edit shows in a report only once its events are processed.</summary>
    private string? StartedMeanwhile(List<string> roots)
    {
        reports.AwaitProcessed();
        follower.Look();
        return state.Inspect(processor => CopiesOf(roots).Select(copy => processor.Estate.Jobs[copy.Name]!)
            .FirstOrDefault(job => !CutoverCheck.IsIdle(job)) is { } busy
                ? $"{busy.Name} has just become {busy.Status.AutoSysName()} in AutoSys"
                : null);
    }

    private void Return(List<string> roots)
    {
        sender.SendAll();
        foreach (var call in state.Inspect(processor => roots.SelectMany(root => StateCalls(processor, root)).ToList()))
            client.Run(call);

        // The look takes in the statuses that were sent, so that they do not come back as news.
        reports.AwaitProcessed();
        follower.Look();
        state.Change(change =>
        {
            SetPhase(roots, MovePhase.Restoring);
            var jobs = change.Processor.Estate.Jobs;
            foreach (var job in CopiesOf(roots).Select(copy => jobs[copy.Name]).OfType<Job>())
            {
                if (state.Jobs[job.Name] is { } seen)
                    jobs.Set(job, job.State with { Status = seen.Status, NoExec = seen.NoExec });
            }
        });
    }

    private void Restore(List<string> roots)
    {
        var before = definitions.ReadJobs();
        var copies = roots.SelectMany(root => InRestoringOrder(state.Moves[root]!.Saved, name => before[name]));
        if (Edit(copies, copy => copy.Original(), out _, inserts: true) is { } cause) throw new AutoSysException(cause);

        state.Change(change =>
        {
            foreach (var copy in CopiesOf(roots))
            {
                DefinitionCopier.Forget(state, copy.Name);
                state.Sent[copy.Name] = null;
            }

            SetPhase(roots, MovePhase.Owing);
            foreach (var name in roots)
            {
                state.EndAlarm($"rearmed {name}");
                if (change.Processor.Estate.Jobs[name] is { } root)
                    change.Processor.SetSide(root, Side.AutoSys, "AutoSys runs it again.");
            }
        });
        follower.WantsDefinitions = true;
    }

    /// <summary>
    /// A start is sent only if it is still owed after AutoSys has processed all that could make it start the job by itself. So
    /// one that was sent just before a crash is seen, and is not sent again.
    /// </summary>
    private void PayOwedStarts(List<string> roots)
    {
        var sent = new HashSet<string>();
        for (var round = 0; round < MaxRounds; round++)
        {
            var before = Owed();
            sender.SendAll();
            reports.AwaitProcessed();
            follower.Look();
            if (Owed() is not [_, ..] owed) break;
            foreach (var (root, _, kind) in owed.Intersect(before).Where(start => sent.Add(start.Root)))
            {
                client.Run(OutboxSender.Event(kind, root));
                Notes.Add($"{root} fell due during the move, and was started in AutoSys.");
            }
        }

        state.Change(change =>
        {
            foreach (var name in roots.Where(name => !IsWaiting(change.Processor, name)))
            {
                state.Moves[name] = null;
                if (change.Processor.Estate.Jobs[name] is not { State.OwedAt: not null } job) continue;
                change.Processor.Estate.Jobs.Set(job, job.State with { OwedAt = null, StartPending = false });
                Errors.Add($"{name} fell due during the move, and AutoSys has not started it; start it there");
                state.Raise(change, Alarm.StartJobFail, name, $"{Errors[^1]}.");
            }
        });

        // A condition that held when the start fell due may no longer.
        List<(string Root, Instant? At, EventKind Kind)> Owed() => state.Inspect(processor =>
        (
            from job in roots.Select(name => processor.Estate.Jobs[name]).OfType<Job>()
            where job.State.OwedAt is not null
            let holds = job.Saved.Condition is not { } condition || processor.Holds(condition, job)
            select (job.Name, job.State.OwedAt, holds ? EventKind.StartJob : EventKind.ForceStartJob)
        ).ToList());
    }
}
