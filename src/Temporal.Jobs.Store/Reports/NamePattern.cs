namespace Temporal.Jobs.Store.Reports;

/// <summary>
/// A name as reports take it: ALL, an exact name, or else a pattern in which % and * match any text, and _ and ? one character.
/// </summary>
internal sealed record NamePattern(string Text)
{
    public static NamePattern All { get; } = new("ALL");

    /// <summary>ALL in any case. An object that is really named <c>all</c> or <c>All</c> still comes first.</summary>
    public bool IsAll => Text.Equals(All.Text, StringComparison.OrdinalIgnoreCase);

    /// <summary>Whether it asks for any number of objects. An underscore does not count, since so many names have one.</summary>
    public bool IsPattern => IsAll || Text.AsSpan().ContainsAny("%*?");

    /// <summary>As a group or an application, a blank stands for none.</summary>
    public bool IsBlank => Text.Length > 0 && string.IsNullOrWhiteSpace(Text);

    public string Like => IsAll ? "%" : Escaped.Replace('*', '%').Replace('?', '_');

    /// <summary>As <see cref="Like"/>, but an underscore matches only itself.</summary>
    public string StrictLike =>
        IsAll ? "%" : Escaped.Replace("_", @"\_", StringComparison.Ordinal).Replace('*', '%').Replace('?', '_');

    private string Escaped => Text.Replace(@"\", @"\\", StringComparison.Ordinal);

    /// <summary>ALL in capitals is never a name, even if some object has it, so that a full export is complete.</summary>
    public bool IsNameIn(Sql sql, string table, string column = "name") =>
        this != All && sql.Single($"select true from {table} where {column} = $1 limit 1", row => true, Text);

    /// <summary>A condition on a column of the table, with its value for the parameter $1.</summary>
    public (string Condition, string Value) In(Sql sql, string table, string column = "name") =>
        IsNameIn(sql, table, column) ? ($"{column} = $1", Text) : ($"{column} like $1", Like);
}
