namespace Temporal.Jobs.Store.ConsoleQueries;

/// <summary>A test of a list's rows, as a tree.</summary>
internal abstract record Filter
{
    /// <summary>Lets every row through.</summary>
    public static Filter None { get; } = new AllOf([]);
}

internal sealed record AllOf(IReadOnlyList<Filter> Parts) : Filter;

internal sealed record AnyOf(IReadOnlyList<Filter> Parts) : Filter;

internal enum FilterOperator { Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual }

/// <summary>In a test for equality of text, * in the <see cref="Value"/> is any text.</summary>
internal sealed record FieldTest(string Field, FilterOperator Operator, string Value) : Filter;
