using NodaTime;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>How long a simulated try takes, and how it ends unless it is killed first.</summary>
internal readonly record struct TryPlan(Duration Takes, int ExitCode)
{
    public static TryPlan Default { get; } = new(Duration.FromSeconds(60), 0) { IsAssumed = true };

    /// <summary>Nobody said how long this very job takes, so one that never ends by itself does not.</summary>
    public bool IsAssumed { get; init; }
}

/// <summary>Called once for each try, as it starts. Plans come from a script or from a recorded history.</summary>
internal delegate TryPlan TryPlanner(TryTicket ticket);
