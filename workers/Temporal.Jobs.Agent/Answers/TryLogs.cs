using System.Globalization;
using System.Text;
using Microsoft.Win32.SafeHandles;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Workflows.Requests;

namespace Temporal.Jobs.Agent.Answers;

/// <summary>Reads what one try wrote, and nothing else. It throws an <see cref="IOException"/> that says why it cannot.</summary>
internal sealed class TryLogs(Claim claim)
{
    private const int KindMask = 0xF000, RegularFile = 0x8000;

    private readonly Journal journal = claim.Read();
    private readonly IReadOnlyList<Note> facts = Notes.FactsOf(claim);

    public LogPage Read(ReadLog read)
    {
        var (_, kind, offset) = read;
        if (kind == LogKind.Agent)
        {
            var story = Encoding.UTF8.GetBytes(string.Concat(Story().Select(line => line + '\n')));
            return new(null, 0, story.Length, story);
        }

        var isOutput = kind is LogKind.Output or LogKind.ProfileOutput;
        var isProfile = kind is LogKind.ProfileOutput or LogKind.ProfileErrors;
        if (!isProfile && Fact(isOutput ? Notes.OutputFile : Notes.ErrorFile)?.Split(' ', 3) is [var inode, var mode, var path])
        {
            using var named = OpenAsWritten(path, inode, mode);
            if (read.Folders is { } folders) RequireWithin(folders, named);
            return Page(named, path, 0, long.MaxValue, offset);
        }

        var own = isOutput ? claim.StdOutFile : claim.StdErrFile;
        if (!File.Exists(own))
            return journal.Shell is null ? new(null, 0, 0, []) : throw new IOException("clean_files has removed this log");
        using var file = Files.Open(own, Libc.ReadOnly);
        var profileEnd = ProfileEnd(isOutput);
        return isProfile ? Page(file, null, 0, profileEnd, offset) : Page(file, null, profileEnd, long.MaxValue, offset);
    }

    /// <summary>The kernel's name for the open file has no link and no ".." that could lead out of a folder.</summary>
    private static void RequireWithin(IReadOnlyList<string> folders, SafeFileHandle file)
    {
        var real = new FileInfo($"/proc/self/fd/{file.DangerousGetHandle()}").LinkTarget ?? "";
        if (!folders.Any(folder => real.StartsWith($"{folder.TrimEnd('/')}/", StringComparison.Ordinal)))
            throw new IOException($"{real} is in no folder that the console may read; 'asrcs_config -a -d FOLDER' adds one");
    }

    private static LogPage Page(SafeFileHandle file, string? path, long start, long end, long offset)
    {
        var length = Math.Max(0, Math.Min(end, RandomAccess.GetLength(file)) - start);
        offset = Math.Clamp(offset < 0 ? length + offset : offset, 0, length);
        var bytes = new byte[Math.Min(length - offset, AgentRequest.PageBytes)];
        return new(path, offset, length, bytes[..RandomAccess.Read(file, bytes, start + offset)]);
    }

    private static string Time(DateTimeOffset? time) =>
        time?.UtcDateTime.ToString("u", CultureInfo.InvariantCulture) ?? "unknown";

    private string? Fact(string kind) => facts.FirstOrDefault(fact => fact.Kind == kind)?.Text;

    /// <summary>A silent profile left no note. Neither did one that failed, whose words count as the try's own.</summary>
    private long ProfileEnd(bool ofOutput) =>
        Fact(Notes.ProfileSizes)?.Split('\n') is [var output, var errors]
        && long.TryParse(ofOutput ? output : errors, NumberStyles.None, CultureInfo.InvariantCulture, out var size) ? size : 0;

    /// <summary>Whoever can write to the log's folder could put a link to one of the owner's other files in its place.</summary>
    private SafeFileHandle OpenAsWritten(string path, string inode, string mode)
    {
        if (!int.TryParse(mode, NumberStyles.HexNumber, CultureInfo.InvariantCulture, out var bits)
            || (bits & KindMask) != RegularFile)
            throw new IOException($"the try wrote to {path}, which is not a plain file");
        var owner = journal.Owner?.Find() ?? throw new IOException("the job's owner is no longer a user of this machine");
        var view = new OwnerView(owner);
        var file = IsTheFile(view.Examine(path)) ? view.OpenToRead(path) : null;
        if (file is not null && IsTheFile(new OwnerView(Account.Self()).Examine($"/proc/self/fd/{file.DangerousGetHandle()}")))
            return file;
        file?.Dispose();
        throw new IOException($"{path} has been removed or replaced since the try wrote to it");

        bool IsTheFile(FileFacts? found) =>
            found is { } facts && ((ulong)facts.Inode).ToString(CultureInfo.InvariantCulture) == inode;
    }

    private IEnumerable<string> Story()
    {
        var outcome = Verdict.Reach(claim);
        yield return $"Claimed:   {Time(journal.Header?.ClaimedAt)}";
        if (journal.Owner is { } owner)
            yield return $"Owner:     {owner.Name}";
        if (journal is { IsWatcher: false, Shell: { } shell })
            yield return $"Pid:       {shell.Pid}";
        if (journal.Baseline is { } watch)
            yield return $"Watches:   {Outcomes.OneLine(watch.Path)}";
        if (!journal.Signals.IsEmpty)
            yield return $"Signals:   {string.Join(',', journal.Signals.Order())}";
        yield return $"Outcome:   {outcome?.Kind.ToString() ?? "none yet"}";
        if (outcome is null)
            yield break;
        yield return $"Ended:     {Time(outcome.EndedAt)}";
        if (outcome.ExitCode is { } code)
            yield return $"Exit code: {code}";
        if (outcome.Message is { } message)
            yield return $"Message:   {message}";
    }
}
