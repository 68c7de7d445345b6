using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Temporal.Jobs.Agent.Linux;

/// <summary>
/// The soft limit on open files that this program was started with. .NET raises it to the hard limit before any of our code
/// runs and keeps no record, so it is asked of whoever started the program. .NET changes no other limit.
/// </summary>
internal static class OpenFileLimit
{
    /// <summary>Set by the launcher, by <c>up --detach</c> for its child, or by the site.</summary>
    public const string Variable = "TJOBS_OPEN_FILES";

    private static readonly TimeSpan SystemctlTimeout = TimeSpan.FromSeconds(5);
    private static readonly Lazy<long?> Found = new(Find);

    /// <summary>Null if it is unknown. Throws an <see cref="IOException"/> if the variable holds no limit.</summary>
    public static long? Original => Found.Value;

    private static long? Find()
    {
        if (LimitsOf("self") is not var (_, hard))
            return null;
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } given and not "unlimited")
        {
            return Number(given) is > 0 and var limit && limit <= hard
                ? limit
                : throw new IOException($"{Variable} is '{given}', and must be a number from 1 to the hard limit, {hard}");
        }

        try
        {
            // systemd gives a service the unit's limits, not its own.
            var parent = $"{ProcessStatus.Of(Environment.ProcessId)?.Parent}";
            if (File.ReadAllText($"/proc/{parent}/comm").Trim() == "systemd")
                return AskSystemd(isUserManager: parent != "1") is { } ofUnit && ofUnit <= hard ? ofUnit : null;

            // A different hard limit shows that the limits were not inherited.
            return LimitsOf(parent) is var (soft, parentsHard) && parentsHard == hard ? soft : null;
        }
        catch (Exception error) when (Files.IsFailure(error) || error is Win32Exception)
        {
            return null;
        }
    }

    private static (long Soft, long Hard)? LimitsOf(string process) =>
        Files.ReadOrEmpty($"/proc/{process}/limits").Split('\n')
            .FirstOrDefault(line => line.StartsWith("Max open files", StringComparison.Ordinal))
            ?.Split(' ', StringSplitOptions.RemoveEmptyEntries) is [_, _, _, var first, var second, ..]
        && Number(first) is { } soft && Number(second) is { } hard ? (soft, hard) : null;

    private static long? AskSystemd(bool isUserManager)
    {
        var unit = File.ReadLines("/proc/self/cgroup").Select(line => line.Split('/')[^1])
            .FirstOrDefault(name => name.EndsWith(".service", StringComparison.Ordinal));
        if (unit is null)
            return null;
        string[] arguments = [isUserManager ? "--user" : "--system", "show", "--property=LimitNOFILESoft", "--value", unit];
        using var systemctl = Process.Start(new ProcessStartInfo("systemctl", arguments) { RedirectStandardOutput = true })!;
        if (systemctl.WaitForExit(SystemctlTimeout))
            return Number(systemctl.StandardOutput.ReadToEnd().Trim());
        systemctl.Kill();
        return null;
    }

    private static long? Number(string text) =>
        long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number) ? number : null;
}
