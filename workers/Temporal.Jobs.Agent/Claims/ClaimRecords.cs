using System.Globalization;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.Claims;

internal sealed record ClaimRecord(string Kind, string Text);

/// <summary>
/// Before each part of its set-up, a job's shell records the error to report if it gets no further. These records are kept
/// apart from the claim's state file because the job's owner writes them.
/// </summary>
internal static class ClaimRecords
{
    public const string SetUp = "setup", StdIn = "stdin", StdOut = "stdout", StdErr = "stderr", SpaceShort = "space";

    /// <summary>The set-up is done. For a watcher, the text is the path to watch.</summary>
    public const string Ready = "ready";

    /// <summary>The inode, mode and path of a file that was opened for the command.</summary>
    public const string OutputFile = "=stdout", ErrorFile = "=stderr";

    /// <summary>The size of the <c>std_err_file</c> before the command wrote to it.</summary>
    public const string ErrorFileSize = "=stderr-size";

    /// <summary>
    /// The profile returned. Under release 0.1.0 it shared the command's logs, and the text is how much it wrote to each.
    /// </summary>
    public const string ProfileDone = "=profile";

    public static IReadOnlyList<ClaimRecord> Of(Claim claim) => [.. All(claim).Where(note => !note.Kind.StartsWith('='))];

    /// <summary>The text of a record that states a fact, as opposed to a part of the set-up.</summary>
    public static string? Fact(Claim claim, string kind) => All(claim).FirstOrDefault(note => note.Kind == kind)?.Text;

    public static bool ProfileReturned(Claim claim) => Fact(claim, ProfileDone) is not null;

    /// <summary>How much of the command's log is the profile's. Zero, except in a claim of release 0.1.0.</summary>
    public static long ProfileSize(Claim claim, bool ofOutput) =>
        Fact(claim, ProfileDone)?.Split('\n') is [var output, var errors]
        && long.TryParse(ofOutput ? output : errors, NumberStyles.None, CultureInfo.InvariantCulture, out var size) ? size : 0;

    private static ClaimRecord[] All(Claim claim) =>
    [
        .. Files.ReadOrEmpty(claim.NotesFile).Split('\0').SkipLast(1).Select(note => note.Split(' ', 2))
            .Where(parts => parts.Length == 2).Select(parts => new ClaimRecord(parts[0], parts[1])),
    ];
}
