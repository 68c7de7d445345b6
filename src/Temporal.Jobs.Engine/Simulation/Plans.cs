using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>How long a simulated try takes, and how it ends unless it is killed first.</summary>
internal readonly record struct TryPlan(Duration Takes, int ExitCode)
{
    public static TryPlan Default { get; } = new(Duration.FromSeconds(60), 0);
}

/// <summary>Asked once for each try, as it starts. A script is one source of plans; a real history is another.</summary>
internal delegate TryPlan TryPlanner(TryTicket ticket);

internal sealed record TimedEvent(Instant At, SentEvent Event);

/// <summary>A simulation cannot go on. The message is fit to show.</summary>
internal sealed class SimulationException(string message) : Exception(message);
