using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Temporal.Jobs.Cli.Input.Readers;

/// <summary>A delimited table under its header row, as a database tool or a spreadsheet saves it.</summary>
internal sealed partial class CsvTable
{
    private const int MaxLinesAboveHeader = 50;

    private static readonly string[] Delimiters = [",", ";", "\t", "|"];
    private static readonly string[] KnownColumns =
        ["joid", "job_name", "run_num", "ntry", "startime", "endtime", "status", "event", "eventtxt", "event_time_gmt"];

    private readonly string[] _lines;
    private readonly string _delimiter;
    private readonly string[] _columns;
    private readonly SkippedLines _skipped;

    private CsvTable(string file, string[] lines, int headerLine, string delimiter, SkippedLines skipped)
    {
        (File, _lines, HeaderLine, _delimiter, _skipped) = (file, lines, headerLine, delimiter, skipped);
        _columns = ColumnsOf(lines[headerLine - 1].Split(delimiter));
    }

    public string File { get; }

    public int HeaderLine { get; }

    /// <summary>Null if no line near the top is such a header.</summary>
    public static CsvTable? Find(string file, string[] lines, SkippedLines skipped)
    {
        foreach (var (at, line) in lines.Take(MaxLinesAboveHeader).Index())
        {
            // A query echoed above its result names the columns too.
            if (line.Contains("select ", StringComparison.OrdinalIgnoreCase)) continue;
            var delimiter = Array.Find(Delimiters, each => ColumnsOf(line.Split(each)).Intersect(KnownColumns).Count() > 1);
            if (delimiter is null) continue;
            foreach (var above in Enumerable.Range(0, at).Where(above => !Decoration().IsMatch(lines[above])))
                skipped.Add("text above the header", above + 1);
            return new(file, lines, at + 1, delimiter, skipped);
        }
        return null;
    }

    /// <summary>The position of the first of these columns that the table has.</summary>
    public int? Column(params string[] names) =>
        names.Select(name => Array.IndexOf(_columns, name)).Where(index => index >= 0).Cast<int?>().FirstOrDefault();

    /// <summary>A <see cref="FormatException"/> of <paramref name="read"/> becomes an error that names the line.</summary>
    public void ForEachRow(Action<string[], int> read)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = _delimiter,
            TrimOptions = TrimOptions.Trim,
            WhiteSpaceChars = [' '],
            IgnoreBlankLines = false,
            BadDataFound = null,
        };
        using var parser = new CsvParser(new StringReader(string.Join('\n', _lines.Skip(HeaderLine))), settings);
        for (var line = HeaderLine + 1; parser.Read(); line = HeaderLine + parser.RawRow + 1)
        {
            var cells = Array.ConvertAll(parser.Record!, cell => cell.Trim());
            if (Decoration().IsMatch(string.Concat(cells)) || ColumnsOf(cells).SequenceEqual(_columns)) continue;
            try
            {
                var raw = parser.RawRecord.TrimEnd('\n');
                if (raw.Contains('\n') && raw.Count('"') % 2 == 1)
                    throw new FormatException("a quote opens here and never closes");
                if (cells[0].StartsWith('#') || (cells.Skip(1).All(cell => cell.Length == 0) && cells[0].Contains(' ')))
                    _skipped.Add("text that is no row of the table", line);
                else if (cells.Length < Array.FindLastIndex(_columns, column => column.Length > 0) + 1
                    || cells.Skip(_columns.Length).Any(cell => cell.Length > 0))
                    throw new FormatException($"this row has {cells.Length} fields, and the header has {_columns.Length}");
                else
                    read(cells, line);
            }
            catch (FormatException mistake)
            {
                throw HistoryFiles.Mistake(File, line, mistake.Message);
            }
        }
    }

    private static string[] ColumnsOf(string[] cells) =>
        Array.ConvertAll(cells, cell => cell.Trim().Trim('"').Trim().ToLowerInvariant().Replace(' ', '_').Replace('-', '_'));

    // Blank lines, rules, a wiki's fences, and the counts of rows that psql, isql and SQL*Plus print.
    [GeneratedRegex(@"^(?:[-+=|,;\s]*|sep=.|```\w*|\s*\(?[0-9]+ rows?(?: affected| selected)?[).]*\s*)$")]
    private static partial Regex Decoration();
}
