using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Input;

/// <summary>Reads a job's profile for the lints, where this host has a file at that path.</summary>
internal static class LocalProfile
{
    private const int MaxBytes = 1 << 20;

    /// <summary>Null for a path that only the agent can resolve, and for anything but a small, readable file.</summary>
    public static string? Read(string path)
    {
        if (!path.StartsWith('/')) return null;
        try
        {
            // Pipes and devices have a length of 0, so they are skipped: reading them might never end.
            var file = new FileInfo(path);
            return (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is FileInfo { Length: > 0 and <= MaxBytes } target
                ? TextFile.Decode(File.ReadAllBytes(target.FullName))
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
