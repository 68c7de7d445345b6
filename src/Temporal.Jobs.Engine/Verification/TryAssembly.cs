using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Verification;

/// <summary>Builds tries from status lines, and merges the copies of a try that several reports show.</summary>
internal static class TryAssembly
{
    /// <summary>A status that no try accounts for, such as an operator's, is added to <paramref name="loose"/>.</summary>
    public static List<RecordedTry> Fold(IEnumerable<RecordedLine> statusLines, List<RecordedLine> loose)
    {
        var tries = new List<RecordedTry>();
        foreach (var lines in statusLines.GroupBy(line => (line.Job, line.Run, line.Try)))
        {
            RecordedTry? open = null;
            foreach (var line in lines.OrderBy(line => (line.At, line.Run == 0 ? 0 : Stage(line.Status!.Value))))
            {
                var status = line.Status!.Value;
                if (status is JobStatus.Starting or JobStatus.PendingMachine or JobStatus.Running)
                {
                    if (status == JobStatus.Running && open?.RunningAt is not null) Close();
                    open ??= new(line.Job!, line.Run, line.Try, line.At) { IsFromEventLog = line.IsFromEventLog };
                    if (status == JobStatus.Running) open = open with { RunningAt = line.At };
                }
                else if (status is JobStatus.QueueWait or JobStatus.ResourceWait)
                {
                    if (open?.RunningAt is null) open = null;
                }
                else if (open is not null && (status.HasEnded() || status == JobStatus.Inactive))
                {
                    open = open with { End = line.At, Status = status, ExitCode = line.ExitCode };
                    Close();
                }
                else
                {
                    loose.Add(line);
                }
            }
            Close();

            void Close()
            {
                if (open is not null) tries.Add(open);
                open = null;
            }
        }
        return tries;
    }

    /// <summary>In order of start.</summary>
    public static List<RecordedTry> Merge(IEnumerable<RecordedTry> tries) =>
    [
        .. tries.GroupBy(each => (each.Job, each.Run, each.Number))
            .SelectMany(MergeSameNumber)
            .OrderBy(each => (each.Start, each.Run, each.Number)),
    ];

    private static int Stage(JobStatus status) => status switch
    {
        JobStatus.QueueWait or JobStatus.ResourceWait => 0,
        JobStatus.Starting or JobStatus.PendingMachine => 1,
        JobStatus.Running => 2,
        _ => 3,
    };

    private static List<RecordedTry> MergeSameNumber(IEnumerable<RecordedTry> tries)
    {
        var merged = new List<RecordedTry>();
        foreach (var next in tries.OrderBy(each => each.Start))
        {
            if (merged is [.., var last] && AreSame(last, next)) merged[^1] = Combined(last, next);
            else merged.Add(next);
        }
        return merged;
    }

    private static bool AreSame(RecordedTry first, RecordedTry second) => first.IsCoarse != second.IsCoarse
        ? Math.Abs(((second.RunningAt ?? second.Start) - (first.RunningAt ?? first.Start)).TotalMinutes) < 1
        : first.Start == second.Start || first.RunningAt == second.RunningAt && first.RunningAt is not null
            || (first.RunningAt is null && second.Start <= (first.End ?? Instant.MaxValue) && first.Run != 0);

    private static RecordedTry Combined(RecordedTry first, RecordedTry second)
    {
        var (better, other) = first.IsCoarse && !second.IsCoarse ? (second, first) : (first, second);
        return better with
        {
            RunningAt = better.RunningAt ?? other.RunningAt,
            End = better.End ?? (other.End is { } end ? Instant.Max(end, better.Start) : null),
            Status = better.Status ?? other.Status,
            ExitCode = better.ExitCode ?? other.ExitCode,
            IsFromEventLog = better.IsFromEventLog || other.IsFromEventLog,
        };
    }
}
