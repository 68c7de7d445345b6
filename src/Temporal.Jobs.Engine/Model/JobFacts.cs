using NodaTime;

namespace Temporal.Jobs.Engine.Model;

/// <summary>What a condition can see of a job, here or in another instance.</summary>
internal sealed record JobFacts(JobStatus Status, Instant? StatusAt, Instant? LastEnd, long EndTurn, int? ExitCode)
{
    public static JobFacts Of(JobState state) => new(state.Status, state.StatusAt, state.LastEnd, state.EndTurn, state.ExitCode);
}
