namespace Temporal.Jobs.Engine.Simulation;

/// <summary>A simulation cannot go on. The message is fit to show.</summary>
internal sealed class SimulationException(string message) : Exception(message);
