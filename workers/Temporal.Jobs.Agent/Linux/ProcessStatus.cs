using System.Globalization;

namespace Temporal.Jobs.Agent.Linux;

/// <summary>A line of <c>/proc/PID/stat</c>. <see cref="Started"/> counts from the boot.</summary>
internal sealed record ProcessStatus(int Pid, bool IsZombie, int Group, TimeSpan Started)
{
    private const int MillisecondsPerTick = 10;

    public int Parent { get; init; }

    public static string BootId { get; } = File.ReadAllText("/proc/sys/kernel/random/boot_id").Trim();

    public static ProcessStatus? Of(int pid)
    {
        try
        {
            return Parse(File.ReadAllText($"/proc/{pid}/stat"));
        }
        catch (Exception error) when (Files.IsFailure(error) && Libc.getsid(pid) < 0)
        {
            return null;
        }
    }

    public static ProcessStatus? Parse(string line)
    {
        // The program's name, in parentheses, may hold anything.
        var fields = line[(line.LastIndexOf(')') + 1)..].Split(' ', StringSplitOptions.RemoveEmptyEntries);
        return fields.Length > 20
            && int.TryParse(line.Split(' ')[0], CultureInfo.InvariantCulture, out var pid)
            && int.TryParse(fields[1], CultureInfo.InvariantCulture, out var parent)
            && int.TryParse(fields[2], CultureInfo.InvariantCulture, out var group)
            && long.TryParse(fields[19], CultureInfo.InvariantCulture, out var ticks)
            ? new(pid, fields[0] is "Z" or "X", group, TimeSpan.FromMilliseconds(ticks * MillisecondsPerTick)) { Parent = parent }
            : null;
    }

    public static IEnumerable<ProcessStatus> InSession(int session) =>
        from path in Directory.EnumerateDirectories("/proc")
        let pid = int.TryParse(Path.GetFileName(path), CultureInfo.InvariantCulture, out var number) ? number : 0
        where pid > 0 && Libc.getsid(pid) == session
        let status = Of(pid)
        where status is { IsZombie: false }
        select status;
}
