using NodaTime;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>
/// Finds what happened to a job between two looks that its row no longer shows. Run numbers tell when to ask: if every number
/// since the last look is on some top-level job's row, no run was missed.
/// </summary>
internal sealed class MissedRuns
{
    private const int MaxRunsBack = 20;

    /// <summary>An event's time and the row's time for the same end can differ by this much.</summary>
    private static readonly Duration SameEnd = Duration.FromSeconds(1);

    private readonly AutoSysReports _reports;
    private readonly long _firstUnseenRun;

    public MissedRuns(AutoSysReports reports, long lastRunSeen, IEnumerable<JobRow> topLevelRows)
    {
        var shown = topLevelRows.Select(row => row.Run).ToHashSet();
        for (_firstUnseenRun = lastRunSeen + 1; shown.Contains(_firstUnseenRun);) _firstUnseenRun++;
        _reports = reports;
    }

    /// <summary>The jobs that ran more often than could be recovered.</summary>
    public List<string> Lost { get; } = [];

    /// <param name="seen">The job at the last look.</param>
    /// <param name="row">The job now.</param>
    /// <param name="boxRun">The run of its top-level box at the last look, which an ACTIVATED job was waiting in.</param>
    public bool MayHaveMissedRun(SeenJob seen, JobRow row, long boxRun) => row.Run != seen.Run
        && (row.Run > _firstUnseenRun || AutoSysJobs.IsActive(seen.Status)
            || (seen.Status == JobStatus.Activated && row.Run != boxRun));

    /// <summary>The rows that the job would have shown at looks in between, oldest first.</summary>
    public List<JobRow> Recover(SeenJob seen, JobRow row, long boxRun)
    {
        var found = new List<JobRow>();
        for (var back = 1; MayHaveMissedRun(seen, row, boxRun) && _reports.EarlierRun(row.Job, back) is { } earlier; back++)
        {
            if (earlier.Run > seen.Run || (earlier.Run == seen.Run && IsNewEnd(seen, earlier.LastEnd))) found.Insert(0, earlier);
            if (earlier.Run <= seen.Run) break;
            if (back < MaxRunsBack) continue;
            Lost.Add(row.Job);
            break;
        }

        if (seen.MayHideEnd(row) && HiddenEnd(row) is { } ended && IsNewEnd(seen, ended.LastEnd)
            && !found.Exists(earlier => earlier.LastEnd + SameEnd >= ended.LastEnd))
            found.Add(ended);
        return found.FindAll(earlier => earlier.Status.HasEnded());
    }

    private static bool IsNewEnd(SeenJob seen, Instant? end) =>
        end is not null && (seen.LastEnd is null || end > seen.LastEnd + SameEnd || seen.Status.CountsAsRunning());

    private JobRow? HiddenEnd(JobRow row)
    {
        var lines = _reports.Detail(row.Job)?.Lines ?? [];
        return lines.LastOrDefault(line => line.Status?.HasEnded() == true) is not { } end ? null : row with
        {
            Status = end.Status!.Value,
            LastStart = row.LastStart ?? lines.LastOrDefault(line => line.Status == JobStatus.Running && line.At <= end.At)?.At,
            LastEnd = row.LastEnd ?? end.At,
        };
    }
}
