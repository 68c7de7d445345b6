using System.Runtime.InteropServices;

namespace Temporal.Jobs.Agent.Linux;

/// <summary>What .NET does not offer. Numbers and layouts are those that x86-64 and ARM64 Linux share.</summary>
internal static unsafe partial class Libc
{
    public const int NoSuchFile = 2;
    public const int TryAgain = 11;
    public const int NoMemory = 12;
    public const int AccessDenied = 13;
    public const int NotAFolder = 20;
    public const int OutOfRange = 34;
    public const int NotEmpty = 39;

    public const int ReadOnly = 0;
    public const int ReadWrite = 2;
    public const int NoTerminal = 0x100;
    public const int NonBlocking = 0x800;
    public const int CloseOnExec = 0x80000;

    /// <summary>FIONREAD.</summary>
    public const nuint BytesToRead = 0x541B;

    private const string Library = "libc";

    /// <summary>For calls that return -1 and set errno.</summary>
    public static int Check(int result, string what) =>
        result >= 0 ? result : throw Failure(Marshal.GetLastPInvokeError(), what);

    public static IOException Failure(int error, string what) =>
        new($"{what}: {Marshal.GetPInvokeErrorMessage(error)}", error);

    [LibraryImport(Library, SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int open(string path, int flags);

    [LibraryImport(Library, SetLastError = true)]
    public static partial nint write(SafeHandle file, ReadOnlySpan<byte> bytes, nint count);

    [LibraryImport(Library, SetLastError = true)]
    public static partial nint read(SafeHandle file, out byte first, nint count);

    [LibraryImport(Library, SetLastError = true)]
    public static partial int fsync(SafeHandle file);

    [LibraryImport(Library)]
    public static partial int ioctl(SafeHandle file, nuint request, out int value);

    [LibraryImport(Library, SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int mkfifo(string path, uint mode);

    [LibraryImport(Library, SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int rename(string from, string to);

    [LibraryImport(Library, SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int chown(string path, uint user, uint group);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int fnmatch(string pattern, string name, int flags);

    [LibraryImport(Library)]
    public static partial int statx(int folder, byte* path, int flags, uint mask, byte* status);

    [LibraryImport(Library)]
    public static partial int open(byte* path, int flags);

    [LibraryImport(Library)]
    public static partial nint opendir(byte* path);

    [LibraryImport(Library, SetLastError = true)]
    public static partial byte* readdir(nint folder);

    [LibraryImport(Library)]
    public static partial int closedir(nint folder);

    [LibraryImport(Library, EntryPoint = "__errno_location")]
    public static partial int* errno();

    [LibraryImport(Library)]
    public static partial int kill(int pid, int signal);

    [LibraryImport(Library)]
    public static partial int getsid(int pid);

    [LibraryImport(Library)]
    public static partial int waitpid(int pid, int* status, int options);

    [LibraryImport(Library)]
    public static partial uint geteuid();

    [LibraryImport(Library)]
    public static partial uint getegid();

    [LibraryImport(Library)]
    public static partial int getgroups(int count, uint* groups);

    [LibraryImport(Library)]
    public static partial uint setfsuid(uint user);

    [LibraryImport(Library)]
    public static partial uint setfsgid(uint group);

    [LibraryImport(Library)]
    public static partial nint syscall(nint number, nint count, uint* groups);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int getpwnam_r(string name, Password* entry, byte* buffer, nint size, out nint found);

    [LibraryImport(Library)]
    public static partial int getpwuid_r(uint user, Password* entry, byte* buffer, nint size, out nint found);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int getgrouplist(string name, uint group, Span<uint> groups, ref int count);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int posix_spawn(
        out int pid, string path, byte* actions, byte* attributes, string?[] arguments, string?[] environment);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_init(byte* attributes);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_setflags(byte* attributes, short flags);

    [LibraryImport(Library)]
    public static partial int posix_spawnattr_setsigdefault(byte* attributes, byte* signals);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_init(byte* actions);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_destroy(byte* actions);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int posix_spawn_file_actions_addopen(byte* actions, int target, string path, int flags, uint mode);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_adddup2(byte* actions, int source, int target);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_addclose(byte* actions, int target);

    [LibraryImport(Library)]
    public static partial int posix_spawn_file_actions_addclosefrom_np(byte* actions, int lowest);

    [LibraryImport(Library, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int getgrnam_r(string name, GroupEntry* entry, byte* buffer, nint size, out nint found);

    [StructLayout(LayoutKind.Explicit, Size = 32)]
    public struct GroupEntry
    {
        [FieldOffset(16)] public uint Group;
    }

    [StructLayout(LayoutKind.Explicit, Size = 48)]
    public struct Password
    {
        [FieldOffset(0)] public nint Name;
        [FieldOffset(16)] public uint User;
        [FieldOffset(20)] public uint Group;
        [FieldOffset(32)] public nint Home;
    }
}
