using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>A try's blobs. Its input is a file in the claim, and its output is taken from the claim's logs.</summary>
internal sealed class ClaimBlobs(Claim claim)
{
    /// <summary>A background child may hold the pipes open for ever.</summary>
    private static readonly TimeSpan WritersTimeout = TimeSpan.FromSeconds(5);

    private string InputFile => Path.Join(claim.Folder, "input");

    public void Prepare(StartOrder order, Account owner)
    {
        if (order.Output is { } output)
            Files.Append(claim.StateFile, ClaimState.Line(ClaimState.OutputLine, output));
        if (order.Input is not { } input)
            return;
        Files.Create(InputFile);
        File.WriteAllBytes(InputFile, input.Decode() ?? throw new JobSetUpException("The order's blob cannot be read"));

        // Otherwise the job could not open /dev/stdin.
        if (!owner.IsSelf)
            Libc.Check(Libc.chown(InputFile, owner.User, owner.Group), InputFile);
    }

    /// <summary>For a try that has ended. Null if it writes to no blob.</summary>
    public async Task<CapturedOutput?> CaptureAsync(CancellationToken cancel)
    {
        if (claim.Read().Output is not { } output)
            return null;
        await Polling.UntilAsync(() => !claim.LogPipes.Writers.IsHeld, WritersTimeout, cancel);
        try
        {
            return new(
                output.StdOut is null ? null : Read(claim.StdOutFile),
                output.StdErr is null || output.AreMerged() ? null : Read(claim.StdErrFile),
                Error: null);
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            return new(null, null, TryOutcomes.OneLine(error.Message));
        }
    }

    private BlobContent Read(string log)
    {
        if (claim.Read().IncompleteLogs.Contains(Path.GetFileName(log)))
            throw new IOException("the agent lost part of it, for lack of disk space or of processes");
        using var file = Files.Open(log, Libc.ReadOnly);
        var content = new byte[Math.Min(RandomAccess.GetLength(file), BlobText.MaxBytes + 1)];
        return content.Length <= BlobText.MaxBytes && LogFile.ReadNotice(file).Dropped == 0
            ? BlobContent.Of(content.AsSpan(0, RandomAccess.Read(file, content, 0)))
            : throw new IOException($"it is larger than a blob's {BlobText.Limit}; autosyslog -J shows it");
    }
}
