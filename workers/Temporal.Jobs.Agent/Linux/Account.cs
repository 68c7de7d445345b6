using System.Globalization;
using System.Runtime.InteropServices;

namespace Temporal.Jobs.Agent.Linux;

/// <summary>A user of this machine, as the name service knows it.</summary>
internal sealed record Account(string Name, uint User, uint Group, string Home)
{
    private const int EntrySize = 16 * 1024;

    public bool IsSelf => User == Libc.geteuid();

    public static unsafe Account Self()
    {
        var (user, buffer) = (Libc.geteuid(), new byte[EntrySize]);
        Libc.Password entry;
        fixed (byte* text = buffer)
        {
            // A container may run under a number that has no name.
            return Libc.getpwuid_r(user, &entry, text, EntrySize, out var found) == 0 && found != 0
                ? From(entry)
                : new(user.ToString(CultureInfo.InvariantCulture), user, Libc.getegid(),
                    Environment.GetEnvironmentVariable("HOME") ?? "/");
        }
    }

    public static unsafe Account? Find(string name)
    {
        Libc.Password entry;
        fixed (byte* text = new byte[EntrySize])
            return Libc.getpwnam_r(name, &entry, text, EntrySize, out var found) == 0 && found != 0 ? From(entry) : null;
    }

    /// <summary>A group's entry lists its members, and so may need any room.</summary>
    public static unsafe uint? FindGroup(string name)
    {
        for (var size = EntrySize; ; size *= 4)
        {
            Libc.GroupEntry entry;
            fixed (byte* text = new byte[size])
            {
                var error = Libc.getgrnam_r(name, &entry, text, size, out var found);
                if (error != Libc.OutOfRange)
                    return error == 0 && found != 0 ? entry.Group : null;
            }
        }
    }

    public uint[] Groups()
    {
        var count = 32;
        var groups = new uint[count];
        while (Libc.getgrouplist(Name, Group, groups, ref count) < 0)
            groups = new uint[count];
        return groups[..count];
    }

    private static Account From(Libc.Password entry) =>
        new(Marshal.PtrToStringUTF8(entry.Name) ?? "", entry.User, entry.Group, Marshal.PtrToStringUTF8(entry.Home) ?? "/");
}
