using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.JobTypes;

/// <summary>
/// Runs the jobs of one type, as the last part of the job's shell script. The claim, the supervisor, the owner, the profile,
/// logs and kills are the same for every type. Each runner has a folder here and a line in <see cref="JobRunners"/>.
/// </summary>
internal abstract class JobRunner
{
    /// <summary>The type's name in <see cref="Jil.JobTypes.JobTypeTable"/>.</summary>
    public abstract string TypeName { get; }

    /// <summary>If false, the try succeeds at once without a process.</summary>
    public virtual bool HasWork(StartOrder order) => true;

    /// <summary>
    /// The shell lines that follow the common set-up. <see cref="JobScript.EndSetUp"/> must come before any that has an effect.
    /// Throw a <see cref="JobSetUpException"/> to fail the try with nothing run.
    /// </summary>
    public abstract IEnumerable<string> ScriptLines(StartOrder order, JobScript script);

    /// <summary>Can delay the reply for a try that has ended.</summary>
    public virtual Task PaceReplyAsync(CancellationToken cancel) => Task.CompletedTask;
}
