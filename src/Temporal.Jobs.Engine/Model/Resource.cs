using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>A resource, and how many of its units are in use.</summary>
internal sealed record Resource(ResourceDefinition Definition, int Used);
