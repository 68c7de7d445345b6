using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Cli.Hosting.Run;

/// <summary>Finds the jobs that make <c>tjobs run</c> fail, once nothing more can run.</summary>
internal static class RunExitStatus
{
    private const int MaxMembersNamed = 5;

    /// <summary>A line for each job that failed or is stuck.</summary>
    public static List<string> Faults(Estate estate) =>
        [.. estate.Jobs.All().Select(job => Fault(job, estate.Jobs)).OfType<string>()];

    private static string? Fault(Job job, JobIndex jobs) => job.Status switch
    {
        JobStatus.Failure when job is { IsBox: false, State.ExitCode: { } code } =>
            $"{job.Name} ended in FAILURE with exit code {code}",
        JobStatus.Failure or JobStatus.Terminated => $"{job.Name} ended in {job.Status.AutoSysName()}",
        JobStatus.Success or JobStatus.Inactive or JobStatus.OnHold or JobStatus.OnIce => null,
        _ => $"{job.Name} is stuck in {job.Status.AutoSysName()}: {Reason(job, jobs)}",
    };

    /// <summary>
    /// Why a job is stuck, in a short phrase. This overlaps with <see cref="Engine.Explanation.Explainer.Explain"/>, but calling
    /// that would change the released output of <c>tjobs run</c>.
    /// </summary>
    private static string Reason(Job job, JobIndex jobs) => job.Status switch
    {
        JobStatus.PendingMachine =>
            $"there is no agent for {string.Join(", ", job.Definition.Machines.DefaultIfEmpty("its machine"))}; "
                + "use --local to run it here",
        JobStatus.QueueWait => $"no machine of its own will have {job.Definition.JobLoad} load units free for it",
        JobStatus.ResourceWait =>
            $"nothing will free enough of {string.Join(", ", job.Definition.Resources.Select(asked => asked.Name))}",
        JobStatus.Activated when jobs.BoxOf(job) is { Status: not JobStatus.Running } box =>
            $"its box {box.Name} has not started",
        JobStatus.Activated when job.Definition.Condition is { } condition =>
            $"its condition is not met: {ConditionText.Format(condition)}",
        JobStatus.Running when job.IsBox => WhyRunning(jobs.MembersOf(job)),
        _ => "nothing is left that could move it on",
    };

    private static string WhyRunning(IEnumerable<Job> members)
    {
        var open = members.Where(
            member => !member.Status.HasEnded() && member.Status is not (JobStatus.Inactive or JobStatus.OnIce)).ToList();
        var named = string.Join(
            ", ", open.Take(MaxMembersNamed).Select(member => $"{member.Name} ({member.Status.AutoSysName()})"));
        return open.Count == 0 ? "its members have ended, and neither box_success nor box_failure holds"
            : open.Count > MaxMembersNamed ? $"it waits for {named} and {open.Count - MaxMembersNamed} more"
            : $"it waits for {named}";
    }
}
