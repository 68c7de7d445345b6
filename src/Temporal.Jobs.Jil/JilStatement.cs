namespace Temporal.Jobs.Jil;

/// <summary>One <c>name: value</c> pair. The name is lower-case; the value has lost its quotes, escapes and comments.</summary>
public sealed record JilPair(string Name, string Value, SourcePosition Position);

/// <summary>A subcommand, such as <c>insert_job</c>, with the name it acts on and its pairs in the order written.</summary>
public sealed record JilStatement(string Subcommand, string Name, SourcePosition Position, IReadOnlyList<JilPair> Pairs)
{
    /// <summary>Whether reading it gave an error. Such a statement must not be applied.</summary>
    public bool IsRefused { get; init; }

    /// <summary>Where the last pair with one of these names is; without one, where the statement is.</summary>
    internal SourcePosition PositionOf(params string[] attributes) =>
        Pairs.LastOrDefault(pair => attributes.Contains(pair.Name))?.Position ?? Position;
}

/// <summary>Everything read from one file.</summary>
public sealed record JilDocument(IReadOnlyList<JilStatement> Statements, IReadOnlyList<Problem> Problems);
