using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Finds the blob that a try reads, and stores those that it wrote.</summary>
internal sealed class JobBlobs(RuleContext context)
{
    public static OutputBlobs? OutputOf(JobDefinition job) =>
        (BlobReference.In(job.StdOut), BlobReference.In(job.StdErr)) is var (output, errors) && (output ?? errors) is not null
            ? new(output, errors)
            : null;

    /// <summary>Null if the job reads no blob, or the blob is missing.</summary>
    public byte[]? InputOf(JobDefinition job)
    {
        if (BlobReference.In(job.StdIn) is not { } blob) return null;
        var content = blob.Glob is { } name ? context.Estate.Globs[name]?.Content
            : job.Attributes[BlobText.Input] is { } value ? BlobText.ContentOf(value)
            : null;
        return content is not null && blob.IsText ? BlobText.WithUnixLineEnds(content) : content;
    }

    /// <summary>Why the job cannot have its input, or null. Release 0.1.0 stored a blob of any size, and read no file.</summary>
    public string? InputFault(JobDefinition job) => BlobReference.In(job.StdIn) is not { } blob ? null : InputOf(job) switch
    {
        null when blob.Glob is { } name => $"std_in_file names the glob {name}, which does not exist",
        null when job.Attributes[BlobText.File] is not null => "its blob_file has not been read; load the job again with jil",
        null => "std_in_file names the job's blob, and it has none",
        { Length: > BlobText.MaxBytes } => $"its blob is larger than {BlobText.Limit}",
        _ => null,
    };

    /// <summary>
    /// Stores all of a try's output, or else none and returns why. A try that is only simulated or rehearsed captures nothing,
    /// which counts as empty output, so that the jobs which read it can follow.
    /// </summary>
    public string? Store(JobTry open, CapturedOutput? captured)
    {
        if (open.Output is not { } output) return null;
        if (captured?.Error is { } error) return error;
        List<(BlobKind Kind, string? Glob, byte[] Content)> blobs = [];
        (BlobKind, BlobReference?, BlobContent?)[] streams =
        [
            (BlobKind.Out, output.StdOut, captured?.StdOut),
            (BlobKind.Err, output.AreMerged() ? null : output.StdErr, captured?.StdErr),
        ];
        foreach (var (kind, blob, written) in streams)
        {
            if (blob is null) continue;
            if ((captured is null ? [] : written?.Decode()) is not { } content) return "the agent's report lacks it";
            if (blob.IsText) content = BlobText.WithUnixLineEnds(content);
            if (blob.Appends) content = [.. context.Estate.Globs[blob.Glob!]?.Content ?? [], .. content];
            if (content.Length > BlobText.MaxBytes) return $"the blob would be larger than {BlobText.Limit}";
            blobs.Add((kind, blob.Glob, content));
        }

        foreach (var (kind, name, content) in blobs)
        {
            if (name is null) context.Estate.JobBlobs.Add(new(open.JobId, kind, content) { Run = open.Run });
            else context.Estate.Globs[name] = (context.Estate.Globs[name] ?? NewGlob) with { Content = content };
        }

        return null;
    }

    private static Glob NewGlob => new(Glob.Generic, []) { IsDefined = false };
}
