namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>A column is at least <see cref="Width"/> wide, and grows so that no value is cut.</summary>
internal sealed record Column<T>(string Title, int Width, Func<T, object?> Value)
{
    /// <summary>A narrow table does cut these to the width.</summary>
    public bool IsName { get; init; }
}

/// <summary>The shorter reports: titles, a rule, and a line for each row; or the rows themselves as JSON.</summary>
internal sealed class Table(TextWriter output, bool asJson)
{
    public bool IsNarrow { get; init; }

    public void Write<T>(IReadOnlyList<T> rows, char rule, params Column<T>[] columns) where T : class
    {
        if (asJson)
        {
            JsonReport.WriteAll(output, rows);
            return;
        }
        var cells = rows.Select(row => Array.ConvertAll(columns, column => Cell(column, row))).ToList();
        var widths = columns
            .Select((column, at) => cells.Select(row => row[at].Length).Append(column.Width).Append(column.Title.Length).Max())
            .ToList();
        output.WriteLine();
        WriteLine(columns.Select(column => column.Title));
        WriteLine(widths.Select(width => new string(rule, width)));
        foreach (var row in cells) WriteLine(row);

        string Cell(Column<T> column, T row) =>
            Printable.Line($"{column.Value(row)}") is var text && IsNarrow && column.IsName && text.Length > column.Width
                ? text[..column.Width]
                : text;

        void WriteLine(IEnumerable<string> line) =>
            output.WriteLine(string.Join(' ', line.Zip(widths, (cell, width) => cell.PadRight(width))).TrimEnd());
    }
}
