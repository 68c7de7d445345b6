namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>Saves files in folders that others may write to, such as /tmp.</summary>
internal static class SavedFiles
{
    public static void Write(string path, byte[] content) => Write(path, file => file.Write(content));

    /// <summary>It renames a new file into place, so that a link which is already there is replaced and not followed.</summary>
    public static void Write(string path, Action<Stream> fill, UnixFileMode? mode = null)
    {
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        if (!Directory.Exists(folder)) throw new CommandException($"there is no folder {Printable.Line(folder)}");
        var draft = Path.Combine(folder, $".{Guid.NewGuid():N}");
        try
        {
            var options = new FileStreamOptions { Mode = FileMode.CreateNew, Access = FileAccess.Write, UnixCreateMode = mode };
            using (var file = new FileStream(draft, options)) fill(file);
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"cannot write {Printable.Line(path)}: {failure.Message}");
        }
        finally
        {
            if (File.Exists(draft)) File.Delete(draft);
        }
    }
}
