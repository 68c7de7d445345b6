using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>What a <see cref="Forecaster"/> needs of a live instance besides its estate.</summary>
/// <param name="OpenTries">The tries that have not ended.</param>
/// <param name="SilentAgents">The agents that have yet to answer a probe.</param>
/// <param name="WaitingEvents">The events that were sent and not yet applied, in order of time.</param>
/// <param name="RunTimes">How long the jobs with these ids usually take. A job with no history is left out.</param>
internal sealed record LiveState(
    IReadOnlyList<JobTry> OpenTries,
    IReadOnlyList<string> SilentAgents,
    IReadOnlyList<TimedEvent> WaitingEvents,
    Func<IReadOnlyCollection<long>, IReadOnlyDictionary<long, Duration>> RunTimes);
