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
    private readonly ClaimState _state = claim.Read();

    public LogPage Read(ReadLog read)
    {
        var (_, kind, offset) = read;
        if (kind == LogKind.Agent)
        {
            var summary = Encoding.UTF8.GetBytes(string.Concat(Summary().Select(line => line + '\n')));
            return new(null, 0, summary.Length, summary);
        }

        var isOutput = kind is LogKind.Output or LogKind.ProfileOutput;
        var isProfile = kind is LogKind.ProfileOutput or LogKind.ProfileErrors;
        if (!isProfile && NamedLog.Of(claim, isOutput ? ClaimRecords.OutputFile : ClaimRecords.ErrorFile) is { } log)
        {
            using var named = log.Open(_state.Owner);
            if (read.Folders is { } folders) RequireWithin(folders, named);
            return Page(named, log.Path, 0, long.MaxValue, offset);
        }

        var own = isOutput ? claim.StdOutFile : claim.StdErrFile;
        if (!File.Exists(own))
            return _state.Shell is null ? new(null, 0, 0, []) : throw new IOException("clean_files has removed this log");

        // The output of a profile that failed, or that still runs, count as the try's own too.
        var ofProfile = isOutput ? claim.ProfileOutputFile : claim.ProfileErrorsFile;
        if (File.Exists(ofProfile) && (isProfile || (!ClaimRecords.ProfileReturned(claim) && new FileInfo(own).Length == 0)))
            return PageOfOwnLog(ofProfile, 0, long.MaxValue, offset);
        var profileEnd = ClaimRecords.ProfileSize(claim, isOutput);
        return isProfile ? PageOfOwnLog(own, 0, profileEnd, offset) : PageOfOwnLog(own, profileEnd, long.MaxValue, offset);
    }

    /// <summary>
    /// Offsets count the dropped bytes too, so they stay valid while a running job's log is cut. A reader who asks for dropped
    /// bytes gets the notice, and then what follows it.
    /// </summary>
    private static LogPage PageOfOwnLog(string path, long start, long end, long offset)
    {
        using var file = Files.Open(path, Libc.ReadOnly);
        var (dropped, noticeLength) = end == long.MaxValue ? LogFile.ReadNotice(file) : default;
        var shift = dropped - noticeLength;
        var page = Page(file, null, start, end, offset < 0 ? offset : Math.Max(0, offset - shift));
        return page with { Offset = page.Offset + shift, Length = page.Length + shift };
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

    private static long DroppedFrom(string log)
    {
        using var file = Files.Open(log, Libc.ReadOnly);
        return LogFile.ReadNotice(file).Dropped;
    }

    private IEnumerable<string> Summary()
    {
        var outcome = OutcomeResolver.Resolve(claim);
        yield return $"Claimed:   {Time(_state.Header?.ClaimedAt)}";
        if (_state.Owner is { } owner)
            yield return $"Owner:     {owner.Name}";
        if (_state is { IsWatcher: false, Shell: { } shell })
            yield return $"Pid:       {shell.Pid}";
        if (_state.Baseline is { } watch)
            yield return $"Watches:   {TryOutcomes.OneLine(watch.Path)}";
        if (!_state.Signals.IsEmpty)
            yield return $"Signals:   {string.Join(',', _state.Signals.Order())}";
        foreach (var log in claim.LogFiles)
        {
            var name = Path.GetFileName(log);
            if (File.Exists(log) && DroppedFrom(log) is > 0 and var dropped)
                yield return $"Dropped:   the first {dropped} bytes of {name}, which outgrew MaxOutputSize";
            if (_state.IncompleteLogs.Contains(name))
                yield return $"Lost:      part of {name}, for lack of disk space or of processes";
        }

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
