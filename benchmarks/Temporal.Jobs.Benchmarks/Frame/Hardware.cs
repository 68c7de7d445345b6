using System.Runtime.InteropServices;

namespace Temporal.Jobs.Benchmarks.Frame;

internal static class Hardware
{
    public static string Describe()
    {
        var model = File.ReadLines("/proc/cpuinfo").Select(line => line.Split(':', 2, StringSplitOptions.TrimEntries))
            .FirstOrDefault(line => line[0] == "model name")?[1];
        return $"{Environment.ProcessorCount} cores of {model ?? $"{RuntimeInformation.OSArchitecture}"}, "
            + $"{GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 30} GiB, {RuntimeInformation.OSDescription}, "
            + RuntimeInformation.FrameworkDescription;
    }

    public static string Load() => File.ReadAllText("/proc/loadavg").Split(' ')[0];
}
