using NodaTime;

namespace Temporal.Jobs.Jil.Conditions;

/// <summary>A parsed starting condition, or a part of one.</summary>
internal abstract record Condition
{
    /// <summary>The atoms, left to right.</summary>
    public IEnumerable<Atom> Atoms => this is Chain chain
        ? chain.Links.Select(link => link.Operand).Prepend(chain.First).SelectMany(operand => operand.Atoms)
        : [(Atom)this];
}

/// <summary>
/// Operands joined left to right: AND does not outrank OR. It is a flat list, so that a long condition needs no recursion.
/// </summary>
internal sealed record Chain(Condition First, IReadOnlyList<Link> Links) : Condition;

internal sealed record Link(Connective Connective, Condition Operand);

internal enum Connective { And, Or }

/// <summary>A single test in a condition, such as <c>success(job)</c>.</summary>
internal abstract record Atom : Condition;

/// <summary>
/// An atom on a job, of another instance if <see cref="Instance"/> is set. A null <see cref="LookBack"/> is unlimited;
/// zero means "since the dependant last ended".
/// </summary>
internal abstract record JobAtom(string Job, string? Instance, Duration? LookBack) : Atom;

internal sealed record StatusAtom(StatusTest Test, string Job, string? Instance, Duration? LookBack)
    : JobAtom(Job, Instance, LookBack);

internal sealed record ExitCodeAtom(string Job, string? Instance, Duration? LookBack, Comparison Comparison, int Value)
    : JobAtom(Job, Instance, LookBack);

internal sealed record GlobalAtom(string Name, Comparison Comparison, string Value) : Atom;

internal enum StatusTest { Success, Failure, Terminated, Done, NotRunning }

internal enum Comparison { Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual }
