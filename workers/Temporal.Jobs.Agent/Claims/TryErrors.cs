using System.Globalization;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>Finds the last error lines of a try's command and of its profile. What cannot be read counts as no lines.</summary>
internal static class TryErrors
{
    /// <summary>A <c>std_err_file</c> may be on a file server that hangs, which must not hold back the job's outcome.</summary>
    private static readonly TimeSpan ReadTimeout = TimeSpan.FromSeconds(5);

    public static IReadOnlyList<string> OfCommand(Claim claim, TryOwner? owner)
    {
        if (NamedLog.Of(claim, ClaimRecords.ErrorFile) is not { } named)
            return LogFile.LastLines(claim.StdErrFile, start: ClaimRecords.ProfileSize(claim, ofOutput: false));

        // Without the size at which the try found the file, its lines cannot be told from those of earlier runs.
        var size = ClaimRecords.Fact(claim, ClaimRecords.ErrorFileSize);
        if (!long.TryParse(size, NumberStyles.None, CultureInfo.InvariantCulture, out var start))
            return [];
        var reading = Task.Factory.StartNew(
            () => Read(named, owner, start), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return reading.Wait(ReadTimeout) ? reading.Result : [];
    }

    /// <summary>Empty for a profile that failed, whose errors are the try's own.</summary>
    public static IReadOnlyList<string> OfProfile(Claim claim)
    {
        var lines = File.Exists(claim.ProfileErrorsFile)
            ? LogFile.LastLines(claim.ProfileErrorsFile)
            : LogFile.LastLines(claim.StdErrFile, end: ClaimRecords.ProfileSize(claim, ofOutput: false));
        return lines.Count > 0 && ClaimRecords.ProfileReturned(claim) ? lines : [];
    }

    public static string? Join(IReadOnlyList<string> lines) => lines.Count == 0 ? null : string.Join(" | ", lines);

    private static IReadOnlyList<string> Read(NamedLog named, TryOwner? owner, long start)
    {
        try
        {
            using var file = named.Open(owner);

            // A file that is shorter than it was has been emptied since.
            return LogFile.LastLines(file, RandomAccess.GetLength(file) < start ? 0 : start);
        }
        catch (Exception error) when (Files.IsFailure(error) || error is NotSupportedException)
        {
            return [];
        }
    }
}
