using System.Diagnostics;
using System.Globalization;

namespace Temporal.Jobs.Agent.Linux;

/// <summary>Measures idle CPU between two samples of <c>/proc/stat</c>, and waits only if it has no recent one.</summary>
internal sealed class CpuMeter
{
    private static readonly TimeSpan MinInterval = TimeSpan.FromMilliseconds(100);
    private static readonly TimeSpan MaxInterval = TimeSpan.FromSeconds(5);

    private volatile Reading? _last;

    public async Task<double> IdlePercentAsync()
    {
        var previous = _last;
        if (previous is not null && previous.Sample.Age < MinInterval)
            return previous.IdlePercent;

        var from = previous?.Sample;
        if (from is null || from.Age > MaxInterval)
        {
            from = Sample.Take();
            await Task.Delay(MinInterval);
        }

        var to = Sample.Take();
        var idle = Math.Clamp(100.0 * (to.Idle - from.Idle) / Math.Max(1, to.Total - from.Total), 0, 100);
        _last = new(to, idle);
        return idle;
    }

    private sealed record Reading(Sample Sample, double IdlePercent);

    private sealed record Sample(long Timestamp, long Idle, long Total)
    {
        public TimeSpan Age => Stopwatch.GetElapsedTime(Timestamp);

        public static Sample Take()
        {
            // user, nice, system, idle, iowait, irq, softirq, steal; the guest columns are part of the first two.
            var ticks = File.ReadLines("/proc/stat").First().Split(' ', StringSplitOptions.RemoveEmptyEntries)[1..9]
                .Select(field => long.Parse(field, CultureInfo.InvariantCulture)).ToArray();
            return new(Stopwatch.GetTimestamp(), ticks[3] + ticks[4], ticks.Sum());
        }
    }
}
