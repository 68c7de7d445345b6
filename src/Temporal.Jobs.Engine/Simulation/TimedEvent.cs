using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Simulation;

internal sealed record TimedEvent(Instant At, SentEvent Event);
