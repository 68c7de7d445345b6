using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Microsoft.Win32.SafeHandles;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>Reads the two ends of a log: the notice that its beginning was dropped, and its last lines.</summary>
internal static partial class LogFile
{
    private const int NoticeBytes = 128, TailBytes = 4096, MaxLines = 5;

    /// <summary>How many bytes were dropped, and the length of the first line that says so. Zeros if none were.</summary>
    public static (long Dropped, int NoticeLength) ReadNotice(SafeFileHandle file)
    {
        var start = new byte[NoticeBytes];
        var notice = Notice().Match(Encoding.ASCII.GetString(start, 0, RandomAccess.Read(file, start, 0)));
        return notice.Success ? (long.Parse(notice.Groups[1].Value, CultureInfo.InvariantCulture), notice.Length) : default;
    }

    /// <summary>The last few lines that are not blank, fit to be stored and printed. Empty if there is no such file.</summary>
    public static IReadOnlyList<string> LastLines(string path, long start = 0, long end = long.MaxValue)
    {
        if (new FileInfo(path) is not { Exists: true, Length: > 0 })
            return [];
        using var file = File.OpenHandle(path, share: FileShare.ReadWrite);
        return LastLines(file, start, end);
    }

    public static IReadOnlyList<string> LastLines(SafeFileHandle file, long start, long end = long.MaxValue)
    {
        end = Math.Min(end, RandomAccess.GetLength(file));
        start = Math.Clamp(Math.Max(start, end - TailBytes), 0, end);
        var tail = new byte[end - start];
        var lines = Encoding.UTF8.GetString(tail, 0, RandomAccess.Read(file, tail, start)).Split('\n')
            .Select(line => TryOutcomes.OneLine(line.Trim().Trim('\0')).Trim());
        return [.. lines.Where(line => line != "").TakeLast(MaxLines)];
    }

    [GeneratedRegex(@"\A\[tjobs: the first ([1-9][0-9]{3,17}) bytes of this log were dropped; see MaxOutputSize\]\n")]
    private static partial Regex Notice();
}
