using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Client.Sessions;

/// <summary>
/// Finds the end of the run that an event started. It reads the history, since the job's current state may be that of an earlier
/// or a later run.
/// </summary>
internal static class RunEnds
{
    /// <summary>Null while the run has yet to start or to end.</summary>
    public static JobRun? Find(Sql sql, long jobId, long sentId)
    {
        var outcome = SentEvents.OutcomeOf(sql, sentId);
        switch (outcome)
        {
            case { State: SentState.Waiting }: return null;
            case { State: SentState.Cancelled }: throw new JobsException("the event was cancelled");
            case { State: SentState.Failed } failed: throw new JobsException($"the event failed: {failed.Error}");
        }

        // Check this before reading the history, as a job may delete itself the moment that it ends.
        var exists = JobQueries.Exists(sql, jobId);
        LedgerEvent? sent = null;
        Instant? start = null;
        foreach (var (_, line, _) in History.Since(sql, jobId, sentId))
        {
            sent ??= line;
            if (outcome?.Declined is { } reason) throw new JobsException($"{line.Job}: {reason}");
            if (line is not { IsStatusChange: true, IsPassing: false, Status: { } status }) continue;
            if (status == JobStatus.Running) start = line.At;
            if (status.HasEnded() || status.IsSetAside() || status == JobStatus.Inactive)
                return new(line.Job!, new RunSummary(status, line.Run, line.Try, start, line.At, line.ExitCode, line.Machine));
        }
        return exists && sent is not null ? null : throw new JobsException("the job was deleted, or its history archived");
    }
}
