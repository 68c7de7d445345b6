using System.Diagnostics;
using System.Globalization;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Cli.Instance;

internal enum Signal
{
    Interrupt = 2,
    Kill = 9,
    User = 10,
    Terminate = 15,
}

/// <summary>A pid with its boot id and start time, so that another process that reuses the pid is never signalled.</summary>
internal sealed record ProcessId(int Pid, string Started)
{
    public static ProcessId Current => Of(Environment.ProcessId)!;

    public bool IsAlive => Of(Pid)?.Started == Started;

    /// <summary>Null if the process has ended, even if nobody has reaped it yet.</summary>
    public static ProcessId? Of(int pid) =>
        ProcessStatus.Of(pid) is { IsZombie: false } status ? new(pid, $"{ProcessStatus.BootId}/{status.Started.Ticks}") : null;

    public static ProcessId? Parse(string? text) =>
        text?.Trim().Split(' ') is [var pid, var started] && int.TryParse(pid, CultureInfo.InvariantCulture, out var number)
            ? new(number, started)
            : null;

    public void Send(Signal signal)
    {
        if (IsAlive)
            _ = Libc.kill(Pid, (int)signal);
    }

    /// <summary>Sends the signal, and SIGKILL after the timeout. False if the process is alive even then.</summary>
    public async Task<bool> StopAsync(Signal signal, TimeSpan timeout)
    {
        Send(signal);
        if (await EndsWithinAsync(timeout))
            return true;

        // A service leads its own process group, so this kills its children too.
        if (IsAlive)
            _ = Libc.kill(-Pid, (int)Signal.Kill);
        Send(Signal.Kill);
        return await EndsWithinAsync(TimeSpan.FromSeconds(10));
    }

    public override string ToString() => $"{Pid} {Started}";

    private async Task<bool> EndsWithinAsync(TimeSpan limit)
    {
        var waited = Stopwatch.StartNew();
        while (IsAlive && waited.Elapsed < limit)
            await Task.Delay(10);
        return !IsAlive;
    }
}
