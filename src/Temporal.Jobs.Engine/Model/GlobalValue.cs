using NodaTime;

namespace Temporal.Jobs.Engine.Model;

internal sealed record GlobalValue(string Value, Instant SetAt);
