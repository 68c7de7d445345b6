using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.JobTypes;

/// <summary>
/// A runner whose script only prepares the try, which then waits inside the agent with no process. The next agent resumes the
/// wait, so this suits only a type that observes and has no effect.
/// </summary>
internal abstract class WatchingRunner : JobRunner
{
    /// <summary>
    /// Waits for the try's outcome, and settles the claim with it. The job shows as running once the claim has a
    /// <see cref="WatchBaseline"/>.
    /// </summary>
    public abstract Task<TryOutcome> WatchAsync(StartOrder order, Claim claim, Account owner, CancellationToken cancel);
}
