using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Writes the text of the JOBFAILURE alarm, which is often all that the person on call has to go by.</summary>
internal static class FailureText
{
    private const int MaxMembersNamed = 5;

    public static string Of(Job job, Ending ending, JobIndex jobs)
    {
        string?[] parts =
        [
            ending.ExitCode is { } code ? $"Exit code {code}." : $"{ending.Status.AutoSysName()}, with no exit code.",
            job.IsBox ? FailedMembers(job, jobs) : null,
            ending.Details,
        ];
        return string.Join(' ', parts.OfType<string>());
    }

    private static string? FailedMembers(Job box, JobIndex jobs)
    {
        var failed = InnermostFailures(box, jobs).ToList();
        if (failed.Count == 0) return null;
        var named = failed.Take(MaxMembersNamed).Select(member =>
            $"{member.Name} ({member.Status.AutoSysName()}{(member.State.ExitCode is { } code ? $", exit code {code}" : "")})");
        var rest = failed.Count > MaxMembersNamed ? $" and {failed.Count - MaxMembersNamed} more" : "";
        return $"Failed members: {string.Join(", ", named)}{rest}.";
    }

    private static IEnumerable<Job> InnermostFailures(Job box, JobIndex jobs) => jobs.MembersOf(box)
        .Where(member => member.Status is JobStatus.Failure or JobStatus.Terminated)
        .SelectMany(member => member.IsBox ? InnermostFailures(member, jobs).DefaultIfEmpty(member) : [member]);
}
