using System.Buffers.Text;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Orders;

/// <summary>Bytes in an order or a report. Plain Base64 would not do: JSON writes each of its '+' as six characters.</summary>
internal sealed record BlobContent(string Encoded)
{
    public static BlobContent Of(ReadOnlySpan<byte> bytes) => new(Base64Url.EncodeToString(bytes));

    /// <summary>Null if it is malformed.</summary>
    public byte[]? Decode() => Encoded is { } text && Base64Url.IsValid(text) ? Base64Url.DecodeFromChars(text) : null;
}

/// <summary>The blobs that a try's output and errors go to.</summary>
internal sealed record OutputBlobs(BlobReference? StdOut, BlobReference? StdErr)
{
    /// <summary>Both streams go to one glob, so the errors are part of the output.</summary>
    public bool AreMerged() => StdOut?.Glob is not null && StdOut.Glob == StdErr?.Glob;
}

/// <summary>What a try wrote for its <see cref="OutputBlobs"/>, or else why that cannot be had.</summary>
internal sealed record CapturedOutput(BlobContent? StdOut, BlobContent? StdErr, string? Error);
