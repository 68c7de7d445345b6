using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.JobTypes.FileWatcher;

/// <summary>
/// Finds the files that a path with wildcards names. It throws if it cannot tell, so that an error is not taken for an absent
/// file.
/// </summary>
internal sealed class FileFinder(OwnerFileAccess view, string pattern, bool recursive)
{
    /// <summary>As in a shell, wildcards skip names that start with a dot; a backslash is an ordinary character.</summary>
    private const int MatchFlags = 0x2 | 0x4;

    private readonly string[] _parts = pattern.Split('/', StringSplitOptions.RemoveEmptyEntries);

    /// <summary>If set, the files of other users are not found.</summary>
    public uint? User { get; init; }

    public uint? Group { get; init; }

    public SortedDictionary<string, FileFacts> Find()
    {
        SortedDictionary<string, FileFacts> found = new(StringComparer.Ordinal);
        Search("/", 0, found);
        return found;
    }

    /// <summary>Looks at one earlier match alone, which is cheaper.</summary>
    public FileFacts? Examine(string path) => view.Examine(path, user: User, group: Group);

    private static bool HasWildcard(string part) => part.AsSpan().ContainsAny("*?[");

    private void Search(string path, int depth, SortedDictionary<string, FileFacts> found)
    {
        if (depth == _parts.Length)
        {
            if (Examine(path) is { } facts && !(facts.IsFolder && depth > 0 && HasWildcard(_parts[^1])))
                found[path] = facts;
            return;
        }

        var part = _parts[depth];
        var descends = recursive && depth == _parts.Length - 1;
        if (!HasWildcard(part) && !descends)
        {
            Search(Path.Join(path, part), depth + 1, found);
            return;
        }

        foreach (var name in view.List(path))
        {
            var child = Path.Join(path, name);
            try
            {
                if (name == part || Libc.fnmatch(part, name, MatchFlags) == 0)
                    Search(child, depth + 1, found);
                if (descends && view.Examine(child, followLink: false) is { IsFolder: true })
                    Search(child, depth, found);
            }
            catch (UnauthorizedAccessException)
            {
                // A search passes by the folders that are closed to the owner, such as lost+found.
            }
        }
    }
}
