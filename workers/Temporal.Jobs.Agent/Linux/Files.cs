using System.Security.Cryptography;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Temporal.Jobs.Agent.Linux;

/// <summary>File operations whose atomicity, durability or privacy the claim store rests on.</summary>
internal static class Files
{
    public const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite;

    private const int Appending = 0x401;

    /// <summary>Others may pass through, to reach a file that is theirs, but not list.</summary>
    private const UnixFileMode Passable =
        Private | UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    public static bool IsFailure(Exception error) => error is IOException or UnauthorizedAccessException;

    /// <summary>Stands for a path of any length.</summary>
    public static string ShortName(string path) =>
        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Path.GetFullPath(path))))[..24];

    public static void CreateFolder(string path) => Directory.CreateDirectory(path, Passable);

    public static void Create(string path, string text = "")
    {
        using var file = new FileStream(path, new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            UnixCreateMode = Private,
            BufferSize = 0,
        });
        file.Write(Encoding.UTF8.GetBytes(text));
    }

    /// <summary>Makes an empty file. False if it exists.</summary>
    public static bool TryCreate(string path)
    {
        try
        {
            Create(path);
            return true;
        }
        catch (IOException) when (File.Exists(path))
        {
            return false;
        }
    }

    /// <summary>One write with O_APPEND, which .NET does not use, so that several processes can share the file.</summary>
    public static void Append(string path, string text)
    {
        using var file = Open(path, Appending);
        var bytes = Encoding.UTF8.GetBytes(text);
        if (Libc.Check((int)Libc.write(file, bytes, bytes.Length), path) < bytes.Length)
            throw new IOException($"{path}: No space left on device");
    }

    public static string ReadOrEmpty(string path)
    {
        try
        {
            return File.ReadAllText(path);
        }
        catch (IOException error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            return "";
        }
    }

    /// <summary>Works on folders too.</summary>
    public static void Flush(string path)
    {
        using var file = Open(path, Libc.ReadOnly);
        Libc.Check(Libc.fsync(file), path);
    }

    public static SafeFileHandle Open(string path, int flags) =>
        new(Libc.Check(Libc.open(path, flags | Libc.CloseOnExec), path), ownsHandle: true);
}
