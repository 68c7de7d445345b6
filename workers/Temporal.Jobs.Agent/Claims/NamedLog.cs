using System.Globalization;
using Microsoft.Win32.SafeHandles;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>A <c>std_out_file</c> or <c>std_err_file</c>, as the job's shell found it when it opened it.</summary>
internal sealed record NamedLog(string Path, string Inode, string Mode)
{
    private const int KindMask = 0xF000, RegularFile = 0x8000;

    /// <summary>Null if the try opened no such file.</summary>
    public static NamedLog? Of(Claim claim, string kind) =>
        ClaimRecords.Fact(claim, kind)?.Split(' ', 3) is [var inode, var mode, var path] ? new(path, inode, mode) : null;

    /// <summary>
    /// Opens it with the owner's rights, and only if it is still the same file: whoever can write to its folder could put a link
    /// to one of the owner's other files in its place. Otherwise it throws an <see cref="IOException"/> that says why.
    /// </summary>
    public SafeFileHandle Open(TryOwner? owner)
    {
        if (!int.TryParse(Mode, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var bits)
            || (bits & KindMask) != RegularFile)
            throw new IOException($"the try wrote to {Path}, which is not a plain file");
        var view = new OwnerFileAccess(
            owner?.Find() ?? throw new IOException("the job's owner is no longer a user of this machine"));
        var file = IsTheFile(view.Examine(Path)) ? view.OpenToRead(Path) : null;
        if (file is not null
            && IsTheFile(new OwnerFileAccess(Account.Self()).Examine($"/proc/self/fd/{file.DangerousGetHandle()}")))
            return file;
        file?.Dispose();
        throw new IOException($"{Path} has been removed or replaced since the try wrote to it");
    }

    private bool IsTheFile(FileFacts? found) =>
        found is { } facts && ((ulong)facts.Inode).ToString(CultureInfo.InvariantCulture) == Inode;
}
