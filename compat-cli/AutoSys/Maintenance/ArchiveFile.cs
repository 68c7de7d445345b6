using System.Text;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

/// <summary>A new file, created with the first rows. A name that is taken gets a number, so no file is overwritten.</summary>
internal sealed class ArchiveFile(string folder, string name) : IDisposable
{
    private FileStream? _file;

    public string? Path => _file?.Name;

    public char Delimiter { get; init; } = ',';

    /// <summary>Writes CSV, with a header before the first rows.</summary>
    public void Write(IReadOnlyList<string> columns, IReadOnlyList<string?[]> rows) =>
        WriteText((_file is null ? Line(columns) : "") + string.Concat(rows.Select(Line)));

    /// <summary>Returns once the text, and the file's name, would survive a loss of power.</summary>
    public void WriteText(string text)
    {
        try
        {
            _file ??= Create();
            _file.Write(Encoding.UTF8.GetBytes(text));
            Libc.Check(Libc.fsync(_file.SafeFileHandle), _file.Name);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            throw new CommandException(
                $"cannot write {name} in {folder}, so its remaining rows stay in the database: {error.Message}")
            {
                Numbered = new("E_60008", $"Could not open the archive file: {folder}/{name}") { IsVague = true },
            };
        }
    }

    public void Dispose() => _file?.Dispose();

    /// <summary>A CSV line as PostgreSQL's COPY reads it: an empty field is null, and "" is empty text.</summary>
    private string Line(IEnumerable<string?> fields) => string.Join(Delimiter, fields.Select(AsText).Select(field =>
        field is not null && (field.Length == 0 || field.AsSpan().ContainsAny($"{Delimiter}\"\r\n"))
            ? $"\"{field.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : field)) + "\n";

    /// <summary>
    /// Puts an apostrophe before a field that a spreadsheet would run as a formula. A field that begins with an apostrophe gets
    /// one too, so that the change can be undone.
    /// </summary>
    private static string? AsText(string? field) =>
        field is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\'', ..] && !IsNegativeNumber(field) ? $"'{field}" : field;

    private static bool IsNegativeNumber(string field) => field is ['-', _, ..] && field.Skip(1).All(char.IsAsciiDigit);

    private static void CreateFolder(DirectoryInfo wanted)
    {
        if (wanted.Exists || wanted.Parent is not { } parent) return;
        CreateFolder(parent);
        wanted.Create();
        Files.Flush(parent.FullName);
    }

    private FileStream Create()
    {
        CreateFolder(new(folder));
        for (var copy = 0; ; copy++)
        {
            var path = System.IO.Path.Combine(folder, copy == 0 ? name : $"{name}.{copy}");
            try
            {
                _file = new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Read, bufferSize: 0);
            }
            catch (IOException) when (System.IO.Path.Exists(path))
            {
                continue;
            }
            Files.Flush(folder);
            return _file;
        }
    }
}
