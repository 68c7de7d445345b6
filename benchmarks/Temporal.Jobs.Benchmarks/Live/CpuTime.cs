using System.Globalization;

namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>User and system time so far, from /proc.</summary>
internal static class CpuTime
{
    private const int MillisecondsPerTick = 10;

    /// <summary>The CPU time of all cores, less their idle, waiting and stolen time.</summary>
    public static TimeSpan OfMachine => Sum(File.ReadLines("/proc/stat").First()["cpu ".Length..], 0, 1, 2, 5, 6);

    public static TimeSpan Of(int pid) => Sum(AfterName(pid), 11, 12);

    public static TimeSpan OfChildren(int pid) => Sum(AfterName(pid), 13, 14);

    private static string AfterName(int pid) => File.ReadAllText($"/proc/{pid}/stat").Split(')')[^1];

    private static TimeSpan Sum(string line, params int[] columns)
    {
        var ticks = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return TimeSpan.FromMilliseconds(
            MillisecondsPerTick * columns.Sum(column => long.Parse(ticks[column], CultureInfo.InvariantCulture)));
    }
}
