using System.Diagnostics;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>The named pipes that lead a job's output to the logs in its claim. Claims of release 0.1.0 have none.</summary>
internal sealed class LogPipes(Claim claim)
{
    private static readonly TimeSpan QuietInterval = TimeSpan.FromMilliseconds(100), DrainTimeout = TimeSpan.FromSeconds(2);

    /// <summary>Held by the processes that copy the pipes to the logs.</summary>
    public SupervisorLock Writers => new(Path.Join(claim.Folder, "log-writers"));

    public void Create(IEnumerable<string> logs, Account owner)
    {
        Writers.Create();
        foreach (var log in logs)
        {
            var pipe = PipeOf(log);
            Files.Create(log);
            Libc.Check(Libc.mkfifo(pipe, (uint)Files.Private), pipe);

            // Otherwise the job could not open /dev/stdout and /dev/stderr.
            if (!owner.IsSelf)
                Libc.Check(Libc.chown(pipe, owner.User, owner.Group), pipe);
        }
    }

    /// <summary>
    /// Waits until what an ended job wrote is in its logs. The writers end at once, unless a background child holds a pipe;
    /// then it is enough that the pipes are empty.
    /// </summary>
    public async Task DrainAsync(CancellationToken cancel)
    {
        if (!Writers.IsHeld)
            return;
        var began = Stopwatch.GetTimestamp();
        bool hadData;
        do
        {
            hadData = claim.LogFiles.Any(HasData);
            using var interval = CancellationTokenSource.CreateLinkedTokenSource(cancel);
            interval.CancelAfter(QuietInterval);
            await Writers.ReleasedAsync(interval.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            cancel.ThrowIfCancellationRequested();
        }
        while (hadData && Writers.IsHeld && Stopwatch.GetElapsedTime(began) < DrainTimeout);
    }

    private string PipeOf(string log) => Path.Join(claim.Folder, $"pipe-{Path.GetFileName(log)}");

    private bool HasData(string log)
    {
        if (!File.Exists(PipeOf(log)))
            return false;
        using var pipe = Files.Open(PipeOf(log), Libc.ReadOnly | Libc.NonBlocking);
        return Libc.ioctl(pipe, Libc.BytesToRead, out var count) == 0 && count > 0;
    }
}
