using Temporal.Jobs.Agent.JobTypes.Command;
using Temporal.Jobs.Agent.JobTypes.FileWatcher;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.JobTypes;

namespace Temporal.Jobs.Agent.JobTypes;

/// <summary>The runners of one agent.</summary>
internal sealed class JobRunners(AgentOptions options)
{
    // A new job type's runner is registered here.
    private readonly JobRunner[] _all =
    [
        new CommandRunner(),
        new FileWatcherRunner(),
        .. options.ExtraRunners,
    ];

    /// <summary>Null if this agent lacks the order's type, or would ignore one of its attributes or features.</summary>
    public JobRunner? For(StartOrder order) => order is TypedStartOrder typed && !KnowsAttributes(typed)
        ? null
        : Array.Find(_all, runner => runner.TypeName == order.TypeName());

    public static string TooOldFor(StartOrder order) =>
        $"The agent for {order.Ticket.Machine} is too old for this job of type {order.TypeName()}, and must be upgraded";

    private static bool KnowsAttributes(TypedStartOrder order) =>
        JobTypeTable.Find(order.JobType) is { } type && order.Attributes.All(attribute => type.Declares(attribute.Name))
        && (order.Needs ?? []).All(AgentFeatures.All.Contains);
}
