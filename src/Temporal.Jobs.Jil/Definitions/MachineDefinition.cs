namespace Temporal.Jobs.Jil.Definitions;

/// <summary>A real machine, or a virtual one if it has members. Names are lower-case.</summary>
internal sealed record MachineDefinition(
    string Name, AttributeSet Attributes, int? MaxLoad, double? Factor, IReadOnlyList<MachineMember> Members)
{
    /// <summary>The <c>node_name</c>: the name that the machine's agent answers to, where it differs.</summary>
    public string? NodeName { get; init; }

    /// <summary>A virtual machine that has no member yet, or none left.</summary>
    public bool IsEmpty => Members.Count == 0 && Attributes["type"]?.ToLowerInvariant() is "v" or "w" or "p";
}

/// <summary>Limits given here replace the real machine's own for jobs that name the virtual machine.</summary>
internal sealed record MachineMember(string Name, int? MaxLoad, double? Factor);
