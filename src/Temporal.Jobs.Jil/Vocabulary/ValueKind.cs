namespace Temporal.Jobs.Jil.Vocabulary;

/// <summary>How a value is written, which decides where it ends.</summary>
internal enum Layout
{
    /// <summary>A number, a toggle or a name: any comment may follow.</summary>
    Word,

    /// <summary>Like <see cref="Word"/>, but it may go on over lines.</summary>
    List,

    // Free text, in which '#' and "/*" are mostly no comment.
    Command,
    Path,
    Prose,
    Text,

    /// <summary>A line that belongs to no attribute.</summary>
    Stray,
}

/// <summary>What is wrong with a value, and at which offset in it.</summary>
internal sealed record ValueError(string Message, int Offset = 0, string Code = "invalid-value");

/// <summary>A kind of value. <see cref="Check"/> is given no empty value, and gives null for a good one.</summary>
internal sealed record ValueKind(Layout Layout, Func<string, ValueError?> Check)
{
    /// <summary>Whether '#' starts a comment even with no blank before it.</summary>
    public bool EndsAtHash { get; init; }
}
