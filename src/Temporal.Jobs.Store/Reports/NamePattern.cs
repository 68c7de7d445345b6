namespace Temporal.Jobs.Store.Reports;

/// <summary>
/// A name as reports take it: ALL, an exact name, or else a pattern in which % and * match any text and _ any one character.
/// </summary>
internal sealed record NamePattern(string Text)
{
    public static NamePattern All { get; } = new("ALL");

    /// <summary>ALL always means everything, even if some object has that name, so that a full export is complete.</summary>
    public bool IsAll => Text == All.Text;

    public string Like => Text.Equals(All.Text, StringComparison.OrdinalIgnoreCase)
        ? "%"
        : Text.Replace(@"\", @"\\", StringComparison.Ordinal).Replace('*', '%');

    /// <summary>A condition on the column <c>name</c> of the table, with its value for the parameter $1.</summary>
    public (string Condition, string Value) In(Sql sql, string table) =>
        !IsAll && sql.Single($"select true from {table} where name = $1", row => true, Text)
            ? ("name = $1", Text)
            : ("name like $1", Like);
}
