using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>Reads every text file under some folders, each once, and keeps a list of what it could not read.</summary>
internal sealed class ScriptFiles
{
    private const int MaxMebibytes = 32, SniffedLetters = 4096;

    /// <summary>Each file and folder by its path without links, with the path by which it was first reached.</summary>
    private readonly Dictionary<string, string> _seen = [];
    private readonly List<UnreadFile> _notRead = [];

    public IReadOnlyList<UnreadFile> NotRead => _notRead;

    public IEnumerable<(string Path, string Text)> Read(IReadOnlyList<string> roots)
    {
        if (roots.FirstOrDefault(root => !Path.Exists(root)) is { } missing)
            throw new CommandException($"there is no folder {Printable.Line(missing)}");

        // Links wait until the end, so that a file is reported under its own name if it can be.
        var (paths, links) = (new Stack<string>(roots.Reverse()), new Queue<string>());
        while (paths.TryPop(out var path) || links.TryDequeue(out path))
        {
            string? text = null;
            try
            {
                text = Visit(path, paths, links);
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                Skip(path, failure is UnauthorizedAccessException ? "permission is denied" : ErrorText.Describe(failure));
            }
            if (text is not null) yield return (path, text);
        }
    }

    /// <summary>.NET resolves only a link at the end of a path.</summary>
    private static string WithoutLinks(string path, int depth = 0)
    {
        const int MostLinks = 40;
        var real = "/";
        foreach (var part in Path.Combine(Environment.CurrentDirectory, path).Split('/', StringSplitOptions.RemoveEmptyEntries))
        {
            var next = Path.GetFullPath(part, real);
            real = new FileInfo(next).LinkTarget is not { } target ? next
                : depth < MostLinks ? WithoutLinks(Path.Combine(real, target), depth + 1)
                : throw new IOException("it is a loop of links");
        }
        return real;
    }

    /// <summary>A stray control character is no sign of it. An installer is a script with an archive after it.</summary>
    private static bool IsBinary(string text) => !text.StartsWith("#!", StringComparison.Ordinal)
        && text.Take(SniffedLetters).Count(letter => char.IsControl(letter) && letter is not ('\t' or '\n' or '\f' or '\e'))
            > Math.Max(1, Math.Min(text.Length, SniffedLetters) / 50);

    private string? Visit(string path, Stack<string> paths, Queue<string> links)
    {
        var real = WithoutLinks(path);
        var isFolder = Directory.Exists(real);
        if (!_seen.TryAdd(real, path)) return isFolder ? Skip(path, $"it leads to {_seen[real]}, which was read") : null;
        if (!isFolder) return ReadText(path, new(real));
        foreach (var entry in Directory.GetFileSystemEntries(path).OrderDescending(StringComparer.Ordinal))
        {
            if (Path.GetFileName(entry) is ".git" or ".svn" or ".hg") continue;
            if (new FileInfo(entry).LinkTarget is null) paths.Push(entry);
            else links.Enqueue(entry);
        }
        return null;
    }

    private string? ReadText(string path, FileInfo file)
    {
        if (!file.Exists)
            return Skip(path, new FileInfo(path).LinkTarget is null ? "it cannot be opened by this name" : "it is a broken link");

        // A pipe or a device has no length either, and opening one could wait for ever.
        if (file.Length == 0) return Skip(path, "it is empty, or no regular file");
        if (file.Length > MaxMebibytes << 20) return Skip(path, $"it is larger than {MaxMebibytes} MiB");
        var text = TextFile.Decode(File.ReadAllBytes(file.FullName));
        return IsBinary(text) ? Skip(path, "it is binary, compressed, or in an unknown encoding") : text;
    }

    /// <summary>Records that a file was not read. It returns null, for the text that there is not.</summary>
    public string? Skip(string path, string reason)
    {
        _notRead.Add(new(path, reason));
        return null;
    }
}
