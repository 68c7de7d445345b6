using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Temporal.Jobs.Agent.Linux;

/// <summary>The parts of a file's status that watchers compare.</summary>
internal readonly record struct FileFacts(bool IsFolder, long Size, long Modified, long Inode);

/// <summary>
/// The file system as one user sees it. A root agent lends the calling thread that user's rights for one system call at a
/// time, so the kernel and file servers judge access, and a watcher needs no process of its own.
/// </summary>
/// <remarks>
/// A thread that the runtime started meanwhile would keep those rights. So the methods that run under them allocate nothing,
/// and are kept out of tiered compilation.
/// </remarks>
internal sealed unsafe class OwnerFileAccess(Account owner)
{
    private const int CurrentFolder = -100, NoFollow = 0x100, BasicFacts = 0x7FF, NameOffset = 19, NotPermitted = 1;

    // The C library's setgroups would change every thread.
    private static readonly nint SetGroups = RuntimeInformation.ProcessArchitecture == Architecture.X64 ? 116 : 159;

    private readonly (Rights Lent, Rights Own)? _rights =
        owner.IsSelf ? null : (new(owner.User, owner.Group, owner.Groups()), OwnRights());

    /// <summary>Null if there is no such file, or it is not of the user and the group that are given.</summary>
    public FileFacts? Examine(string path, bool followLink = true, uint? user = null, uint? group = null)
    {
        var status = stackalloc byte[256];
        if (Found(path, status, followLink ? 0 : NoFollow) is null)
            return null;
        if ((user is not null && user != *(uint*)(status + 20)) || (group is not null && group != *(uint*)(status + 24)))
            return null;
        var modified = (*(long*)(status + 112) * 1_000_000_000) + *(uint*)(status + 120);
        return new((*(ushort*)(status + 28) & 0xF000) == 0x4000, *(long*)(status + 40), modified, *(long*)(status + 32));
    }

    /// <summary>Null if there is no such file.</summary>
    public SafeFileHandle? OpenToRead(string path) =>
        Found(path, null, Libc.ReadOnly | Libc.NonBlocking | Libc.NoTerminal | Libc.CloseOnExec) is { } file
            ? new(file, ownsHandle: true)
            : null;

    /// <summary>Empty if there is no such folder.</summary>
    public List<string> List(string path)
    {
        List<string> names = [];
        if (Found(path, null, 0) is not { } folder)
            return names;
        for (byte* entry; (entry = Libc.readdir(folder)) != null;)
        {
            if (Marshal.PtrToStringUTF8((nint)(entry + NameOffset)) is { } name and not ("." or ".."))
                names.Add(name);
        }

        var error = Marshal.GetLastPInvokeError();
        _ = Libc.closedir(folder);
        names.Sort(StringComparer.Ordinal);
        return error is 0 or Libc.NoSuchFile ? names : throw Libc.Failure(error, path);
    }

    private static Rights OwnRights()
    {
        var groups = new uint[Libc.getgroups(0, null)];
        fixed (uint* first = groups)
            _ = Libc.getgroups(groups.Length, first);
        return new(Libc.geteuid(), Libc.getegid(), groups);
    }

    private nint? Found(string path, byte* status, int flags)
    {
        int error;
        nint opened;
        fixed (byte* name = Encoding.UTF8.GetBytes(path + '\0'))
            error = Call(name, status, flags, _rights?.Lent, _rights?.Own, out opened);
        return error switch
        {
            0 => opened,
            Libc.NoSuchFile or Libc.NotAFolder => null,
            Libc.AccessDenied => throw new UnauthorizedAccessException($"{path}: Permission denied"),
            _ => throw Libc.Failure(error, path),
        };
    }

    /// <summary>
    /// Examines the path or, given no room for a status, opens it: as a file if there are flags. Returns errno.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Call(byte* path, byte* status, int flags, Rights? lent, Rights? own, out nint opened)
    {
        var errno = Libc.errno();
        var error = NotPermitted;
        opened = 0;
        if (lent is null || lent.Assume())
        {
            var done = status != null ? Libc.statx(CurrentFolder, path, flags, BasicFacts, status) == 0
                : flags != 0 ? (opened = Libc.open(path, flags)) >= 0
                : (opened = Libc.opendir(path)) != 0;
            error = done ? 0 : *errno;
        }

        own?.Assume();
        return error;
    }

    private sealed class Rights(uint user, uint group, uint[] groups)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public bool Assume()
        {
            bool hasGroups;
            fixed (uint* first = groups)
                hasGroups = Libc.syscall(SetGroups, groups.Length, first) == 0;
            _ = Libc.setfsgid(group);
            _ = Libc.setfsuid(user);

            // These calls report no errors, only the value that they found.
            return hasGroups && Libc.setfsgid(group) == group && Libc.setfsuid(user) == user;
        }
    }
}
