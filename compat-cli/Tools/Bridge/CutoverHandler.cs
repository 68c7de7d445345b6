using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Audit;
using Temporal.Jobs.Store.Bridge;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>Answers one request of <c>tjobs cutover</c>: checks it against a fresh look, and then begins the move.</summary>
internal sealed class CutoverHandler(
    AutoSysReports reports, DefinitionCopier definitions, StatusFollower follower, OutboxSender sender, Mover mover,
    BridgeState state, BridgeOptions options)
{
    public CutoverResult Handle(string user, CutoverRequest request)
    {
        mover.Notes.Clear();
        mover.Errors.Clear();
        if (!request.DryRun)
        {
            // A move that a crash cut short is finished first, whichever way it was going.
            if (mover.HasWork) mover.Advance();
            mover.Errors.Clear();
            sender.SendAll();
            reports.AwaitProcessed();
        }

        follower.Look();
        var export = definitions.Copy();
        var plan = state.Inspect(processor => Plan(processor, request, export));
        if (request.DryRun && plan.Result.Errors.Count == 0)
            return plan.Result with { Commands = Commands(plan, request, export) };
        if (plan.Result.Errors.Count > 0) return plan.Result with { Jobs = [] };

        // Checked again under the lock, since a job may have started here meanwhile.
        state.Change(change =>
        {
            plan = Plan(change.Processor, request, export, plan.Result.Warnings);
            if (plan.Result.Errors.Count == 0) Begin(change, user, request.Back, plan.Result.Jobs, export);
        });
        if (plan.Result.Errors.Count > 0) return plan.Result with { Jobs = [] };

        if (plan.Rearmed.Count > 0) mover.DisarmAgain(plan.Rearmed);
        mover.Advance();
        var arrived = plan.Result.Jobs.Where(root => state.Moves[root]?.Phase == MovePhase.Moved != request.Back);
        return plan.Result with
        {
            Jobs = [.. arrived],
            Notes = [.. plan.Result.Notes, .. mover.Notes],
            Errors = [.. mover.Errors],
        };
    }

    private void Begin(LedgerChange change, string user, bool back, IReadOnlyList<string> roots, AutoSysExport export)
    {
        foreach (var name in roots)
        {
            state.Moves[name] = back
                ? state.Moves[name]! with { Phase = MovePhase.Returning }
                : new(MovePhase.Blocking, CopiesOf(name, export));
            var text = $"{user} has begun to move it {(back ? "back to AutoSys" : "here from AutoSys")}.";
            change.Processor.SetSide(change.Processor.Estate.Jobs[name]!, Side.Neither, text);
            AuditLog.Record(change.Sql, user, AuditType.Job, name, new AuditLine("cutover", back ? "back" : "here"));
        }
    }

    private static List<AutoSysCopy> CopiesOf(string root, AutoSysExport export) =>
        export.Tree(root).ConvertAll(name => new AutoSysCopy(name, export[name]!.Values));

    /// <summary>Finding the warnings reads every job, which is too slow to repeat under the instance lock.</summary>
    private (CutoverResult Result, List<string> Rearmed) Plan(
        Processor processor, CutoverRequest request, AutoSysExport export, IReadOnlyList<string>? warnings = null)
    {
        var selection = new CutoverSelection(processor.Estate.Jobs, request.Filter());
        var bySide = selection.Roots.ToLookup(root => root.State.Side);
        var moving = bySide[request.Back ? Side.Moved : Side.AutoSys].ToList();
        var staying = bySide[request.Back ? Side.AutoSys : Side.Moved].Select(root => root.Name).ToList();
        var rearmed = request.Back ? [] : staying.FindAll(name => state.Moves[name]?.IsRearmed == true);
        var check = new CutoverCheck(processor, moving, request.Back);

        List<string> errors =
        [
            .. selection.Objections,
            .. bySide[Side.Neither].Select(
                root => $"{root.Name} is on neither side; the same command without --dry-run finishes its move"),
            .. bySide[Side.Here].Where(root => request.Back || export[root.Name] is not null || selection.Roots.Count == 1)
                .Select(root => $"{root.Name} was defined here, and did not come through the bridge"),
            .. moving.SelectMany(
                root => request.Back ? WhyNotBack(processor, root) : WhyNotHere(processor, root, request, export)),
            .. check.Objections(),
        ];
        var result = new CutoverResult
        {
            Jobs = moving.ConvertAll(root => root.Name),
            Notes = [.. staying.Except(rearmed).Select(name => $"{name} is {(request.Back ? "in AutoSys" : "here")} already.")],
            Warnings = warnings
                ?? [.. check.Warnings(), .. request.Back ? moving.SelectMany(root => EditsLost(processor, root)) : []],
            Errors = errors,
        };
        return (result, rearmed);
    }

    private IEnumerable<string> WhyNotHere(Processor processor, Job root, CutoverRequest request, AutoSysExport export)
    {
        var (tree, ours) = (export.Tree(root.Name), processor.Estate.Jobs.DescendantsOf(root).Prepend(root).ToList());
        var copied = ours.Select(job => job.Name).ToList();
        foreach (var name in tree.Union(copied)
            .Where(name => export.Unreadable.Contains(name) || !tree.Contains(name) || !copied.Contains(name)))
            yield return $"AutoSys's definition of {name} could not be copied; 'tjobs check' on its JIL says why";
        foreach (var name in tree.Where(export.Overridden.Contains))
            yield return $"{name} has an override waiting in AutoSys; let it run, or delete it";
        if (request.Checked?.Contains(root.Name) == false)
            yield return $"{root.Name} has only just been copied, so its agents have not been asked; try again";
        if (options.Zone is { } zone && zone.Id != processor.Zone.Id
            && ours.Find(job => job.Saved is { Dates: not null, TimeZone: null }) is { } timed)
            yield return $"{timed.Name} has no timezone, so its times would move from {zone.Id} to {processor.Zone.Id}";
    }

    private IEnumerable<string> WhyNotBack(Processor processor, Job root)
    {
        var saved = state.Moves[root.Name]?.Saved.Select(copy => copy.Name).ToList() ?? [];
        var ours = processor.Estate.Jobs.DescendantsOf(root).Prepend(root).Select(job => job.Name).ToList();
        foreach (var name in ours.Except(saved)) yield return $"{name} was added here, and AutoSys lacks it; delete it first";
        foreach (var name in saved.Except(ours))
            yield return $"{name} was deleted here, and AutoSys would run it again; insert it first";
    }

    /// <summary>
    /// AutoSys gets its own definitions back, and ours then follow them, so the edits are printed to be made again.
    /// </summary>
    private IEnumerable<string> EditsLost(Processor processor, Job root) =>
        from copy in state.Moves[root.Name]?.Saved ?? []
        let ours = processor.Estate.Jobs[copy.Name]?.Saved.Attributes
        where ours is not null
        from name in AutoSysCopy.Differences(copy.Original(), ours)
        where options.Map is null || name is not ("machine" or "owner")
        select $"a change made here does not go back: update_job: {copy.Name} {name}: {string.Join(", ", ours.All(name))}";

    private List<string> Commands((CutoverResult Result, List<string> Rearmed) plan, CutoverRequest request, AutoSysExport export)
    {
        AutoSysCall[] look =
            [AutoSysReports.SetMark("MARK"), AutoSysReports.ReadMark, AutoSysReports.AllStatuses, AutoSysReports.AllGlobals];
        var roots = plan.Result.Jobs;
        var trees = roots.Select(root => request.Back ? state.Moves[root]!.Saved : CopiesOf(root, export)).ToList();
        var blocked = trees.ToDictionary(tree => tree[0].Name, tree => tree[0].Blocked());
        List<AutoSysCall?> calls =
        [
            .. look,
            .. DefinitionCopier.Calls,
            .. Edit(
                Mover.Jil(
                    plan.Rearmed.SelectMany(root => state.Moves[root]!.Saved), name => export[name], copy => copy.Disarmed())),
        ];
        if (roots.Count > 0 && request.Back)
        {
            calls.AddRange(
                [.. state.Inspect(processor => roots.SelectMany(root => mover.StateCalls(processor, root)).ToList()), .. look]);
            var copies = trees.SelectMany(tree => Mover.InRestoringOrder(tree, name => export[name]));
            calls.AddRange([.. Edit(Mover.Jil(copies, name => export[name], copy => copy.Original())), .. look]);
        }
        else if (roots.Count > 0)
        {
            calls.AddRange(
                [.. Edit(Mover.Jil(trees.Select(tree => tree[0]), name => export[name], copy => copy.Blocked())), .. look]);
            var jil = Mover.Jil(
                trees.SelectMany(tree => tree), name => blocked.GetValueOrDefault(name) ?? export[name], copy => copy.Disarmed());
            calls.AddRange([.. Edit(jil), .. look]);
        }

        return [.. calls.Append(AutoSysReports.SetMark(SentEvent.DeleteGlobal)).Select(call => $"{call}")];

        static AutoSysCall[] Edit(AutoSysCall? jil) => jil is null ? [] : [AutoSysExport.Call, jil, AutoSysExport.Call];
    }
}
