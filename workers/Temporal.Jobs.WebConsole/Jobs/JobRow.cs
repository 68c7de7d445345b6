using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.ConsoleQueries;

namespace Temporal.Jobs.WebConsole.Jobs;

/// <summary><see cref="Members"/> counts the jobs directly in a box.</summary>
internal sealed record JobRow(
    string Name, string Type, string? Box, JobStatus Status, string? Machine, string? Application, long Run, int Try,
    Instant? StartedAt, Instant? EndedAt, int? ExitCode, Instant? NextStart, IReadOnlyList<StatusCount> Members, Side Side)
{
    public static JobRow Of(JobListRow job) => new(
        job.Name, job.Attributes["job_type"]!, job.Box, job.Run.Status, job.Attributes["machine"], job.Attributes["application"],
        job.Run.Run, job.Run.Try, job.Run.Start, job.Run.End, job.Run.End is null ? null : job.Run.ExitCode, job.NextStart,
        job.Members, job.Side);
}

/// <summary><see cref="Statuses"/> counts the jobs that match all but <c>status</c> and <c>top</c>.</summary>
internal sealed record JobPage(IReadOnlyList<JobRow> Jobs, int Total, IReadOnlyList<StatusCount> Statuses);
