using System.IO.Pipes;
using Microsoft.Win32.SafeHandles;
using Temporal.Jobs.Agent.Linux;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>
/// A named pipe that is held open, from before a claim is visible, by the agent that makes it and then by the supervisor.
/// Nothing is written. Any agent learns from it, at once and with no thread, that its holder has ended, however it did.
/// </summary>
internal sealed class Lifeline(string path)
{
    public bool IsHeld
    {
        get
        {
            using var pipe = OpenToRead();
            return pipe is not null && Libc.read(pipe, out _, 1) != 0;
        }
    }

    public SafeFileHandle CreateAndHold()
    {
        Libc.Check(Libc.mkfifo(path, (uint)Files.Private), path);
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
