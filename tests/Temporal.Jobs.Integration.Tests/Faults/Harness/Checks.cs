using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Integration.Tests.Faults.Harness;

/// <summary>What must hold after any faults.</summary>
internal static class Checks
{
    public static List<string> Violations(Evidence evidence) =>
    [
        .. StartedTwice(evidence),
        .. Events(evidence),
        .. evidence.Statuses.Where(job => !IsAtRest(job.Status)).Select(job => $"{job.Job} is left {job.Status.AutoSysName()}"),
        .. evidence.Loads.Where(load => load.Units != 0).Select(load => $"{load.Machine} still has {load.Units} load units out"),
        .. Disagreements(evidence),
        .. Overlaps(evidence, MixedEstate.Rivals),
        .. Overlaps(evidence, MixedEstate.Heavy),
        .. NeverRun(evidence),
        .. LateStarts(evidence).Where(run => !run.HasLateAlarm)
            .Select(run => $"{run.Job} {run.Try} started late, and has no alarm"),
    ];

    public static IEnumerable<LedgerTry> LateStarts(Evidence evidence) =>
        evidence.Tries.Where(run => run.SecondsToStart > WorkerProcess.WatchdogLimitSeconds);

    private static bool IsAtRest(JobStatus status) =>
        status is JobStatus.Success or JobStatus.Failure or JobStatus.Terminated or JobStatus.Inactive;

    private static IEnumerable<string> StartedTwice(Evidence evidence) =>
        evidence.Records.Where(record => record.ExitCode is null).CountBy(record => record).Where(starts => starts.Value > 1)
            .Select(starts => $"{starts.Key.Job} {starts.Key.Try} started {starts.Value} times");

    private static IEnumerable<string> Events(Evidence evidence)
    {
        var applied = evidence.Applied.CountBy(id => id).ToDictionary();
        foreach (var id in evidence.Accepted.Where(id => applied.GetValueOrDefault(id) != 1))
            yield return $"event {id} was applied {applied.GetValueOrDefault(id)} times";

        var inOrder = evidence.Applied.Distinct().Where(id => id.StartsWith(Evidence.ClientPrefix, StringComparison.Ordinal));
        if (!evidence.Accepted.Intersect(inOrder).SequenceEqual(inOrder))
            yield return "the client's events were applied out of order";
    }

    private static IEnumerable<string> Disagreements(Evidence evidence)
    {
        var records = evidence.Records.ToLookup(record => (record.Job, record.Try));
        foreach (var (job, number) in records.Select(group => group.Key).Except(evidence.Tries.Select(run => (run.Job, run.Try))))
            yield return $"{job} {number} ran, and the ledger lacks it";

        foreach (var run in evidence.Tries)
        {
            var exitCode = records[(run.Job, run.Try)].LastOrDefault()?.ExitCode;
            var fault = run switch
            {
                { ExitCode: ExitCodes.Vanished } => run.HasChaseAlarm ? null : "has an unknown outcome and no alarm",
                { Status: JobStatus.Terminated } => run.HasKill ? null : "was terminated, and nobody killed it",
                { Job: MixedEstate.Watcher, Status: JobStatus.Success } => null,
                _ when exitCode is null => $"is {run.Status.AutoSysName()}, and its process recorded no exit",
                _ => exitCode == run.ExitCode ? null : $"exited with {exitCode}, and the ledger says {run.ExitCode}",
            };
            if (fault is not null) yield return $"{run.Job} {run.Try} {fault}";
        }
    }

    private static IEnumerable<string> Overlaps(Evidence evidence, IReadOnlyList<string> exclusive)
    {
        var records = evidence.Records.FindAll(record => exclusive.Contains(record.Job));
        return records.Zip(records.Skip(1)).Where(pair => pair is ({ ExitCode: null }, { ExitCode: null }))
            .Select(pair => $"{pair.Second.Job} {pair.Second.Try} started beside {pair.First.Job} {pair.First.Try}");
    }

    private static IEnumerable<string> NeverRun(Evidence evidence)
    {
        var succeeded = evidence.Tries.Where(run => run.Status == JobStatus.Success)
            .Select(run => (run.Job, run.Try)).ToHashSet();
        foreach (var (job, run) in evidence.MembersDue.Where(due => !succeeded.Contains((due.Job, $"{due.Run}-1"))))
            yield return $"{job} did not run in run {run} of its box";

        if (evidence.BoxEnds.FindLastIndex(end => end == (MixedEstate.Leader, JobStatus.Success))
            > evidence.BoxEnds.FindLastIndex(end => end.Job == MixedEstate.Follower))
            yield return $"{MixedEstate.Follower} did not follow {MixedEstate.Leader}";
    }
}
