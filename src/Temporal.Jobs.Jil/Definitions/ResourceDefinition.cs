namespace Temporal.Jobs.Jil.Definitions;

internal sealed record ResourceDefinition(string Name, AttributeSet Attributes, ResourceType Type, int Amount);

internal enum ResourceType { Renewable, Depletable, Threshold }

internal sealed record ResourceRequest(string Name, int Quantity, FreePolicy Free);

internal enum FreePolicy { OnSuccess, Always, Never }
