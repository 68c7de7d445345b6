using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Input;

/// <summary>Reads a job's profile for the lints, where this host has a file at that path.</summary>
internal static class LocalProfile
{
    private const int MaxBytes = 1 << 20;

    /// <summary>Null for a path that only the agent can work out, and for whatever is not a small, readable file.</summary>
    public static string? Read(string path)
    {
        if (!path.StartsWith('/')) return null;
        try
        {
            // Pipes and devices, whose reading might never end, have no length.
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
