using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.Claims;

internal sealed record Note(string Kind, string Text);

/// <summary>
/// Before each step of its set-up, a job's shell notes what it would mean if it got no further. These notes are apart from
/// the journal because the job's owner writes them.
/// </summary>
internal static class Notes
{
    public const string SetUp = "setup", StdIn = "stdin", StdOut = "stdout", StdErr = "stderr", SpaceShort = "space";

    /// <summary>The set-up is done. For a watcher, the text is the path to watch.</summary>
    public const string Ready = "ready";

    /// <summary>The inode, mode and path of a file that was opened for the command.</summary>
    public const string OutputFile = "=stdout", ErrorFile = "=stderr";

    /// <summary>How much the profile wrote to the claim's own logs, on a line each.</summary>
    public const string ProfileSizes = "=profile";

    public static IReadOnlyList<Note> Of(Claim claim) => [.. All(claim).Where(note => !note.Kind.StartsWith('='))];

    /// <summary>The notes that are no step of the set-up.</summary>
    public static IReadOnlyList<Note> FactsOf(Claim claim) => [.. All(claim).Where(note => note.Kind.StartsWith('='))];

    private static Note[] All(Claim claim) =>
    [
        .. Files.ReadOrEmpty(claim.NotesFile).Split('\0').SkipLast(1).Select(note => note.Split(' ', 2))
            .Where(parts => parts.Length == 2).Select(parts => new Note(parts[0], parts[1])),
    ];
}
