using Temporal.Jobs.Jil.JobTypes;

namespace Temporal.Jobs.Jil.Vocabulary;

[Flags]
internal enum AttributeTraits
{
    None = 0,

    /// <summary>Repeating the attribute adds a value. Without this trait the last value wins.</summary>
    AddsUp = 1,
    Overridable = 2,

    /// <summary>Exported between quotes.</summary>
    Quoted = 4,

    /// <summary>Stored and exported, but without effect.</summary>
    OnlyKept = 8,

    /// <summary>Exports put it on job types that have no use for it, and nobody expects an effect there.</summary>
    IdleElsewhere = 16,

    /// <summary>Applies to every job type that runs on a machine.</summary>
    NotForBoxes = 32,

    /// <summary>Applies to file triggers alone, but has its place in an export among the shared attributes.</summary>
    ForFileTriggers = 64,
}

/// <summary>One row of an <see cref="AttributeTable"/>.</summary>
internal sealed record AttributeInfo(string Name, ValueKind Kind, AttributeTraits Traits = AttributeTraits.None)
{
    /// <summary>The code of the warning about anything that is kept without effect.</summary>
    public const string NotActedOn = "not-acted-on";

    /// <summary>The job types that use it; null for all.</summary>
    public IReadOnlyList<JobTypeInfo>? Types { get; init; }

    /// <summary>
    /// For a job type's own attribute: the attribute that it follows in an export. By default it follows the one before it in
    /// the type's list, and the first of that list comes last in the export.
    /// </summary>
    public string? After { get; init; }

    /// <summary>Values besides 0 and no that only ask for the default behaviour, and so cause no warning.</summary>
    public IReadOnlyList<string> Defaults { get; init; } = [];

    public bool IsOnlyKept => Has(AttributeTraits.OnlyKept);

    public bool Has(AttributeTraits trait) => (Traits & trait) != 0;

    /// <summary>A job whose type cannot run, given as null, keeps every attribute.</summary>
    public bool AppliesTo(JobTypeInfo? type) => Types is null || type is null || Types.Contains(type.Base ?? type);

    public bool IsHarmless(string value) =>
        value.Length == 0 || Values.Toggle(value) == false || Defaults.Contains(value, StringComparer.OrdinalIgnoreCase);
}
