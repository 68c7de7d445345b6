using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Simulation;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>Turns a recorded end into the report that an agent would have made of it.</summary>
internal static class OutcomeComparer
{
    private const int HighestExitCode = 255;

    /// <summary>Whether the job's definition gives that status for that exit code.</summary>
    public static bool Fits(Job job, JobStatus status, int code) => status switch
    {
        JobStatus.Success => AgentReports.Succeeds(code, job.Definition),
        JobStatus.Failure => !AgentReports.Succeeds(code, job.Definition) || SimulatedAgents.KindOf(code) != OutcomeKind.Exited,
        _ => true,
    };

    /// <summary>An exit code that is unknown, or does not fit the status, is replaced by the lowest that does.</summary>
    public static TryOutcome For(Job job, JobStatus status, int? exitCode)
    {
        if (status == JobStatus.Terminated) return new(OutcomeKind.Killed) { ExitCode = exitCode };
        var code = exitCode is { } known && Fits(job, status, known)
            ? known
            : Enumerable.Range(0, HighestExitCode + 1).FirstOrDefault(each => Fits(job, status, each));
        return new(status == JobStatus.Success ? OutcomeKind.Exited : SimulatedAgents.KindOf(code)) { ExitCode = code };
    }
}
