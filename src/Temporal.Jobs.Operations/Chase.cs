using NodaTime;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Operations;

/// <summary>What chase found for a job. <see cref="Action"/> is what it then did to the job, if anything.</summary>
internal sealed record ChaseFinding(string Job, string Status, string? Machine, int? Pid, string Text, bool IsProblem)
{
    public string? Action { get; init; }
}

/// <summary>Compares the jobs that are starting or running according to the ledger with what their agents see.</summary>
internal sealed class Chase(Database database, AgentRequests agents)
{
    private const int TriesPerRequest = 5000;

    /// <summary>Several agents may poll one machine's queue, so it can take several requests to reach the right one.</summary>
    private const int MaxRequests = 4;

    private const string Manual = "manual intervention may be required";

    private static readonly Duration StartTimeout = Duration.FromMinutes(2);

    /// <summary>A lost try that is older than this has been dealt with in some other way.</summary>
    private static readonly TimeSpan MaxRetryAge = TimeSpan.FromDays(1);

    public async Task<List<ChaseFinding>> RunAsync(bool raisesAlarms, bool failsLostJobs, CancellationToken cancel)
    {
        var suspects = Ledger.Inspect(database, (processor, sql) => Active(processor, sql).Concat(Lost(processor, sql)).ToList());
        var byAgent = suspects.GroupBy(suspect => suspect.Agent).SelectMany(group => group.Chunk(TriesPerRequest));
        var assessments =
            (await Task.WhenAll(byAgent.Select(group => AssessAsync(group, cancel)))).SelectMany(group => group).ToList();
        if (!(raisesAlarms || failsLostJobs) || !assessments.Any(assessment => assessment.Finding.IsProblem))
            return assessments.ConvertAll(assessment => assessment.Finding);

        using var ledger = new Ledger(database);
        return await ledger.ChangeAsync(
            change => assessments.ConvertAll(assessment => Act(change.Processor, assessment, raisesAlarms, failsLostJobs)),
            cancel);
    }

    private static IEnumerable<Suspect> Active(Processor processor, Sql sql) =>
        from name in JobQueries.NamesStartingOrRunning(sql)
        let job = processor.Estate.Jobs[name]!
        where !job.IsBox
        let open = job.State.TryId is { } id ? processor.Estate.Tries[id] : null
        select new Suspect(job.Name, job.State, open?.Id, open?.Ticket?.Machine, open?.Pid, processor.Now)
        {
            Store = open?.Ticket?.Store,
        };

    /// <summary>A scheduler fails a vanished try as soon as it is reported, and leaves its retry to <c>chase -E</c>.</summary>
    private static IEnumerable<Suspect> Lost(Processor processor, Sql sql) =>
        from lost in TryQueries.Vanished(sql, MaxRetryAge)
        let job = processor.Estate.Jobs[lost.Job]!
        where job.State.Try <= job.Saved.Retries && job.State.NextOverride is null
        where job.Saved.BoxName is not { } box || processor.Estate.Jobs[box]?.Status != JobStatus.Terminated
        let agent = processor.AgentOf(lost.Machine)
        select new Suspect(job.Name, job.State, lost.Id, agent, lost.Pid, processor.Now)
        {
            Store = processor.Estate.MachineStates[agent]?.Store,
        };

    private static Assessment Assess(Suspect suspect, TryState? seen) => (suspect.State.Status, seen) switch
    {
        (JobStatus.Failure, TryState.Gone) =>
            suspect.Problem("its outcome is unknown, its process is gone, and it has retries left for -E") with
            {
                IsLost = true,
                Alarm = null,
            },
        (JobStatus.Failure, _) =>
            suspect.Fine("its outcome is unknown, and it is not retried, as its process may still be there"),
        (_, TryState.Running) => suspect.Fine("it is running"),
        (_, TryState.Ended) => suspect.Fine("it has ended, and a scheduler will record how"),
        (JobStatus.Starting, null or TryState.Unclaimed)
            when suspect.State.Attempt is not null && suspect.Now - suspect.State.StatusAt < StartTimeout =>
            suspect.Fine("it is about to start"),
        (JobStatus.Starting, _) => suspect.Problem($"it is stuck in STARTING; {Manual}"),
        (_, null) => suspect.Problem("its status was set by hand, and it has no process") with { IsLost = true },
        (_, TryState.Gone) => suspect.Problem("its process is gone, and left no exit code") with { IsLost = true },
        (_, TryState.Lingering) =>
            suspect.Problem($"it left no exit code, and some of its processes may still be there; {Manual}"),
        _ => suspect.Problem($"the agent that answered has no record of it; {Manual}"),
    };

    private static ChaseFinding Act(Processor processor, Assessment assessment, bool raisesAlarms, bool failsLostJobs)
    {
        var (finding, before) = (assessment.Finding, assessment.Suspect.State);
        if (!finding.IsProblem) return finding;
        if (processor.Estate.Jobs[finding.Job] is not { State: var now } job
            || (now.Status, now.StatusAt, now.TryId) != (before.Status, before.StatusAt, before.TryId))
        {
            return finding with { Text = "its status changed while chase looked", IsProblem = false };
        }

        if (raisesAlarms && assessment.Alarm is { } alarm)
            processor.Raise(alarm, job.Name, $"{job.Name} is {finding.Status}, but {finding.Text}.");
        if (!failsLostJobs || !assessment.IsLost) return finding;
        processor.FailLostJob(job, "chase found no process for it.");
        return finding with { Action = $"changed to {job.Status.AutoSysName()}" };
    }

    private async Task<List<Assessment>> AssessAsync(Suspect[] suspects, CancellationToken cancel)
    {
        if (suspects[0].Agent is not { } agent) return [.. suspects.Select(suspect => Assess(suspect, null))];
        var seen = new Dictionary<string, TryState>();
        try
        {
            for (var (requests, left) = (0, suspects); left.Length > 0 && requests < MaxRequests; requests++)
            {
                var answer = await agents.CheckTriesAsync(agent, [.. left.Select(suspect => suspect.TryId!)], cancel);
                foreach (var suspect in left.Where(suspect => suspect.Store == answer.Signer))
                    seen[suspect.TryId!] = answer.Content.States.GetValueOrDefault(suspect.TryId!);
                left = [.. left.Where(suspect => suspect.Store != answer.Signer)];
            }
            return [.. suspects.Select(suspect => Assess(suspect, seen.GetValueOrDefault(suspect.TryId!)))];
        }
        catch (AgentException failure)
        {
            var alarm = failure.IsVersionMismatch ? Alarm.VersionMismatch : Alarm.Chase;
            return [.. suspects.Select(suspect => suspect.State.Status == JobStatus.Failure
                ? Assess(suspect, TryState.Unclaimed)
                : suspect.Problem($"it cannot be checked: {failure.Message}") with { Alarm = alarm })];
        }
    }

    private sealed record Suspect(string Job, JobState State, string? TryId, string? Agent, int? Pid, Instant Now)
    {
        public string? Store { get; init; }

        public Assessment Fine(string text) =>
            new(this, new(Job, State.Status.AutoSysName(), Agent is null ? null : State.Machine, Pid, text, false));

        public Assessment Problem(string text) => new(this, Fine(text).Finding with { IsProblem = true }) { Alarm = Alarm.Chase };
    }

    private sealed record Assessment(Suspect Suspect, ChaseFinding Finding)
    {
        public Alarm? Alarm { get; init; }

        /// <summary>
        /// Whether it is known to have no process, so that failing or retrying it cannot make it run twice at once.
        /// </summary>
        public bool IsLost { get; init; }
    }
}
