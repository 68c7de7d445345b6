using System.IO.Pipes;
using Microsoft.Win32.SafeHandles;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>
/// A named pipe used as a lock: its holders only keep it open. Any agent sees at once, without blocking a thread, when they
/// have all ended for any reason. A claim's lock is held from before the claim is visible, by the agent and then by the
/// supervisor.
/// </summary>
internal sealed class SupervisorLock(string path)
{
    public bool IsHeld
    {
        get
        {
            using var pipe = OpenToRead();
            return pipe is not null && Libc.read(pipe, out _, 1) != 0;
        }
    }

    public void Create() => Libc.Check(Libc.mkfifo(path, (uint)Files.Private), path);

    public SafeFileHandle CreateAndHold()
    {
        Create();
        return Files.Open(path, Libc.ReadWrite);
    }

    public async Task ReleasedAsync(CancellationToken cancel)
    {
        using var pipe = OpenToRead();
        if (pipe is null)
            return;
        await using var stream = new AnonymousPipeClientStream(PipeDirection.In, pipe);
        await stream.CopyToAsync(Stream.Null, 1, cancel);
    }

    private SafePipeHandle? OpenToRead() => File.Exists(path)
        ? new(Libc.Check(Libc.open(path, Libc.ReadOnly | Libc.NonBlocking | Libc.CloseOnExec), path), ownsHandle: true)
        : null;
}
