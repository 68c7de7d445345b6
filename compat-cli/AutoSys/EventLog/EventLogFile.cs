using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Win32.SafeHandles;
using NodaTime;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Cli.AutoSys.EventLog;

/// <summary>
/// The file <c>event_demon.INSTANCE</c> and its rolled copies. It is only ever appended to or renamed, as <c>tail -F</c> needs.
/// Jobs of any owner may write in its folder, so nothing there is trusted by its name.
/// </summary>
internal sealed partial class EventLogFile(string path)
{
    private const int ReadAndAppend = 0x402;
    private const int CurrentFolder = -100, NoFollow = 0x100, EmptyPath = 0x1000;
    private const uint BasicFacts = 0x7FF;

    private string Folder => System.IO.Path.GetDirectoryName(path)!;

    public string Path => path;

    /// <summary>
    /// Creates the file if it is missing, and returns its length and last change. Anything else of that name, such as a link or
    /// another user's file, is renamed first, and <paramref name="movedAside"/> gets its new name.
    /// </summary>
    public (long Length, Instant ChangedAt) Prepare(Action<string> movedAside)
    {
        if (Status.Of(path) is { IsOwnFile: false }) movedAside(RenameTo($"{path}.foreign"));
        if (Status.Of(path) is null)
        {
            Directory.CreateDirectory(Folder);
            var mode = Files.Private | UnixFileMode.GroupRead | UnixFileMode.OtherRead;
            new FileStream(path, new FileStreamOptions
            {
                Mode = FileMode.CreateNew,
                Access = FileAccess.Write,
                Share = FileShare.ReadWrite,
                UnixCreateMode = mode,
            }).Dispose();
            Files.Flush(Folder);
        }

        var file = new FileInfo(path);
        return (file.Length, Instant.FromDateTimeUtc(file.LastWriteTimeUtc));
    }

    /// <summary>Appends whatever part of the text is not yet there, for text that was to begin at that offset.</summary>
    public void Complete(string text, long offset)
    {
        using var file = Files.Open(path, ReadAndAppend | Libc.NonBlocking | Libc.NoTerminal);
        if (Status.Of(file) is not { IsOwnFile: true } opened || opened != Status.Of(path))
            throw new IOException($"{path} was replaced while it was being opened");

        var (wanted, length) = (Encoding.UTF8.GetBytes(text), RandomAccess.GetLength(file));
        var found = new byte[Math.Clamp(length - offset, 0, wanted.Length + (1 << 20))];
        found = found[..RandomAccess.Read(file, found, offset)];
        if (found.Length > 0 && wanted.AsSpan().StartsWith(found))
        {
            Append(file, wanted.AsSpan(found.Length));
        }
        else if (found.AsSpan().IndexOf(wanted) < 0)
        {
            // Someone else may have left a line unfinished.
            var last = "\n"u8.ToArray();
            if (length > 0) RandomAccess.Read(file, last, length - 1);
            Append(file, last is [(byte)'\n'] ? wanted : [(byte)'\n', .. wanted]);
        }

        Libc.Check(Libc.fsync(file), path);
    }

    /// <summary>Renames the file for the day that it covers. A second file of one day gets a number too.</summary>
    public void Roll(LocalDate day) => RenameTo($"{path}.{day.ToString("MMdduuuu", CultureInfo.InvariantCulture)}");

    /// <summary>Deletes the rolled files whose last line is older than the time.</summary>
    public void Purge(Instant before)
    {
        foreach (var rolled in Directory.GetFiles(Folder, $"{System.IO.Path.GetFileName(path)}.*"))
        {
            if (RolledEnding().IsMatch(rolled.AsSpan(path.Length)) && Status.Of(rolled) is { IsOwnFile: true }
                && File.GetLastWriteTimeUtc(rolled) < before.ToDateTimeUtc())
                File.Delete(rolled);
        }
    }

    [GeneratedRegex(@"\A\.[0-9]{8}(\.[0-9]+)?\z")]
    private static partial Regex RolledEnding();

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] name, int flags, uint mask, out Status status);

    private void Append(SafeFileHandle file, ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty) bytes = bytes[Libc.Check((int)Libc.write(file, bytes, bytes.Length), path)..];
    }

    private string RenameTo(string name)
    {
        var free = name;
        for (var copy = 1; Status.Of(free) is not null; copy++) free = $"{name}.{copy}";
        Libc.Check(Libc.rename(path, free), path);
        return free;
    }

    /// <summary>The parts of a <c>statx</c> that say whose file it is, and which. A link is not followed.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    private readonly record struct Status(
        [field: FieldOffset(16)] uint Links, [field: FieldOffset(20)] uint Owner, [field: FieldOffset(28)] ushort Mode,
        [field: FieldOffset(32)] ulong Inode)
    {
        public bool IsOwnFile => (Mode & 0xF000) == 0x8000 && Owner == Libc.geteuid() && Links == 1;

        public static Status? Of(string name) => Read(CurrentFolder, name, NoFollow);

        public static Status? Of(SafeFileHandle file) => Read((int)file.DangerousGetHandle(), "", EmptyPath);

        private static Status? Read(int folder, string name, int flags) =>
            Statx(folder, Encoding.UTF8.GetBytes($"{name}\0"), flags, BasicFacts, out var status) == 0 ? status : null;
    }
}
