using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Verification;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>Decides the side of each job that is defined both here and in AutoSys, so that none can run on both.</summary>
internal sealed class TwoSidedJobs(BridgeState state)
{
    /// <summary>Returns the names of AutoSys's jobs that must not be copied, since they or their boxes are ours.</summary>
    public HashSet<string> Settle(
        LedgerChange change, AutoSysExport export, IReadOnlyDictionary<string, JobRow> reported,
        Dictionary<string, List<string>> armed)
    {
        var (jobs, ours) = (change.Processor.Estate.Jobs, new HashSet<string>());
        foreach (var (name, move) in state.Moves.All.Where(move => move.Value.Phase != MovePhase.Owing).ToList())
        {
            var names = move.Saved.Select(copy => copy.Name).Concat(export.Tree(name)).ToList();
            ours.UnionWith(names);
            if (move.Phase == MovePhase.Moved) CheckMoved(change, name, move, armed[name]);

            // A copy that the site has deleted is sent no more statuses.
            foreach (var gone in names.Where(each => export[each] is null && !reported.ContainsKey(each)))
                state.Jobs[gone] = null;
        }

        var copies = BridgeTable.Names(change.Sql, Side.AutoSys).ToHashSet();
        foreach (var tree in export.TopLevelJobs.Select(export.Tree))
        {
            var fresh = tree.FindAll(name => !copies.Contains(name) && !ours.Contains(name));
            if (fresh.Count > JobQueries.PageSize) jobs.All();
            var local = fresh.Select(name => jobs[name]).OfType<Job>().Select(jobs.RootOf).Distinct().ToList();
            if (AutoSysCopy.IsDisarmed(export[tree[0]]!) && !ours.Contains(tree[0]))
            {
                state.AlarmOnce(
                    change, $"orphan {tree[0]}", Alarm.ExternalDependencyError, tree[0],
                    $"AutoSys's {tree[0]} was disarmed by a cut-over of which this instance has no record, so AutoSys does not "
                    + "run it and is not sent its statuses. If no other instance runs it, restore its JIL in AutoSys.");
                ours.UnionWith(tree);
            }
            else if (local.Count > 0 && !Adopt(change, tree, local, reported.GetValueOrDefault(tree[0])))
            {
                ours.UnionWith(fresh.Union(tree.Where(name => !copies.Contains(name))));
            }
        }

        return ours;
    }

    /// <summary>Ours is held anew for as long as AutoSys's can run, since a running job takes no hold.</summary>
    public static void Hold(LedgerChange change, Job root)
    {
        if (root.RunsHere && !root.Status.IsSetAside() && root.Status is not (JobStatus.Starting or JobStatus.Running))
            change.Processor.Hold(root);
    }

    /// <summary>The attributes of AutoSys's copies that would let them run, such as "pay: condition".</summary>
    public static List<string> Armed(string root, Move move, AutoSysExport export) =>
    [
        .. from copy in move.Saved
           where export[copy.Name] is not null
           from name in AutoSysCopy.Differences(export[copy.Name]!, copy.Merged(export[copy.Name]!, copy.Disarmed()))
           select $"{copy.Name}: {name}",
        .. move.Saved.Select(copy => copy.Name).Where(export.Overridden.Contains).Select(name => $"{name}: an override"),
        .. export.Tree(root).Except(move.Saved.Select(copy => copy.Name)).Select(name => $"{name}: a new member"),
    ];

    private void CheckMoved(LedgerChange change, string name, Move move, List<string> armed)
    {
        if (move.IsRearmed != armed.Count > 0) state.Moves[name] = move with { IsRearmed = armed.Count > 0 };
        if (armed.Count == 0 || change.Processor.Estate.Jobs[name] is not { } root)
        {
            state.EndAlarm($"rearmed {name}");
            return;
        }

        state.AlarmOnce(
            change, $"rearmed {name}", Alarm.ExternalDependencyError, name,
            $"{name} has moved here, but was changed in AutoSys and may run there again "
            + $"({JobNames.Summarize(armed)}). It is held here. "
            + $"'tjobs cutover -J {name}' disarms it there again, and with --back leaves it to AutoSys.");
        Hold(change, root);
    }

    /// <summary>
    /// Jobs that were loaded here and have never run become copies. One that has run here stays ours: it was moved by hand, or
    /// merely has the same name.
    /// </summary>
    private bool Adopt(LedgerChange change, List<string> tree, List<Job> local, JobRow? row)
    {
        var jobs = change.Processor.Estate.Jobs;
        var all = local.SelectMany(root => jobs.DescendantsOf(root).Prepend(root)).ToList();
        var isArmed = row?.Status.IsSetAside() != true;
        var isUnused = all.TrueForAll(job => job.State is { Run: 0, Side: Side.Here } && !job.IsBusy && tree.Contains(job.Name));
        if (isUnused && (isArmed || local.TrueForAll(root => root.Status.IsSetAside())))
        {
            foreach (var root in local)
                change.Processor.SetSide(root, Side.AutoSys, "AutoSys runs a job of this name, so this is now a copy of it.");
            foreach (var job in all) jobs.Set(job, job.State with { Status = JobStatus.Inactive, StartPending = false });
            return true;
        }

        if (!isArmed)
        {
            state.EndAlarm($"both {tree[0]}");
            return false;
        }

        state.AlarmOnce(
            change, $"both {tree[0]}", Alarm.ExternalDependencyError, local[0].Name,
            $"{JobNames.Summarize(local.Select(root => root.Name))} can run both here and in AutoSys, so it is held here. "
            + $"Delete or rename ours, or put {tree[0]} on hold in AutoSys.");
        local.ForEach(root => Hold(change, root));
        return false;
    }
}
