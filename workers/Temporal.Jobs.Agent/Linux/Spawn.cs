using System.Globalization;
using System.Runtime.InteropServices;

namespace Temporal.Jobs.Agent.Linux;

/// <summary>Starts a process that inherits nothing: its own session, default signals, and only the descriptor given.</summary>
internal static unsafe class Spawn
{
    private const int KeptDescriptor = 3, NoHang = 1;
    private const short DefaultSignals = 0x04, EmptyMask = 0x08, NewSession = 0x80;

    /// <summary>More than any C library needs for its opaque spawn structures and signal sets.</summary>
    private const int Opaque = 512;

    /// <summary>The process gets <paramref name="kept"/> as descriptor 3. The caller must reap it.</summary>
    public static int Detached(IReadOnlyList<string> arguments, IReadOnlyList<string> environment, SafeHandle kept)
    {
        var attributes = stackalloc byte[Opaque];
        var actions = stackalloc byte[Opaque];
        var allSignals = stackalloc byte[Opaque];
        new Span<byte>(allSignals, Opaque).Fill(0xFF);
        Check(Libc.posix_spawnattr_init(attributes));
        Check(Libc.posix_spawnattr_setsigdefault(attributes, allSignals));
        Check(Libc.posix_spawnattr_setflags(attributes, DefaultSignals | EmptyMask | NewSession));
        Check(Libc.posix_spawn_file_actions_init(actions));
        try
        {
            Check(Libc.posix_spawn_file_actions_adddup2(actions, (int)kept.DangerousGetHandle(), KeptDescriptor));
            for (var standard = 0; standard < KeptDescriptor; standard++)
                Check(Libc.posix_spawn_file_actions_addopen(actions, standard, "/dev/null", Libc.ReadWrite, 0));
            CloseTheRest(actions);
            Check(Libc.posix_spawn(out var pid, arguments[0], actions, attributes, [.. arguments, null], [.. environment, null]));
            return pid;
        }
        finally
        {
            _ = Libc.posix_spawn_file_actions_destroy(actions);
        }

        void Check(int error)
        {
            if (error != 0)
                throw Libc.Failure(error, arguments[0]);
        }
    }

    /// <summary>False while the process runs.</summary>
    public static bool TryReap(int pid) => Libc.waitpid(pid, null, NoHang) != 0;

    private static void CloseTheRest(byte* actions)
    {
        try
        {
            _ = Libc.posix_spawn_file_actions_addclosefrom_np(actions, KeptDescriptor + 1);
        }
        catch (EntryPointNotFoundException)
        {
            // Before glibc 2.34.
            foreach (var path in Directory.GetFileSystemEntries("/proc/self/fd"))
            {
                if (int.Parse(Path.GetFileName(path), CultureInfo.InvariantCulture) is > KeptDescriptor and var open)
                    _ = Libc.posix_spawn_file_actions_addclose(actions, open);
            }
        }
    }
}
