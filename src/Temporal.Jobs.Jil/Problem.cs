namespace Temporal.Jobs.Jil;

/// <summary>How much a <see cref="Problem"/> matters.</summary>
public enum Severity
{
    /// <summary>The statement is accepted, but may not do what its author expects.</summary>
    Warning,

    /// <summary>The statement is refused and changes nothing.</summary>
    Error,
}

/// <summary>A place in a file. Lines and columns count from 1.</summary>
public readonly record struct SourcePosition(string File, int Line, int Column);

/// <summary>Something wrong with a file. <paramref name="Code"/> is stable; <paramref name="Message"/> is for people.</summary>
/// <param name="Severity">Whether the statement is refused.</param>
/// <param name="Position">Where the cause is.</param>
/// <param name="Code">A name such as <c>unknown-attribute</c>.</param>
/// <param name="Message">The cause, in one line.</param>
public sealed record Problem(Severity Severity, SourcePosition Position, string Code, string Message)
{
    /// <summary>The form that compilers print and editors follow.</summary>
    public override string ToString() =>
        $"{Position.File}:{Position.Line}:{Position.Column}: "
        + $"{(Severity == Severity.Error ? "error" : "warning")}: {Message} [{Code}]";
}
