using NodaTime;

namespace Temporal.Jobs.Engine.Model;

/// <summary>A row of the history of overrides.</summary>
internal sealed record OverrideRecord(long JobId, JobOverride Override, string SetBy, Instant SetAt);
