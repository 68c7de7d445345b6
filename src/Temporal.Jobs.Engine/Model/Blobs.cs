using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>A named blob of the instance. <see cref="Type"/> is its <c>blob_type</c>, in lower case.</summary>
internal sealed record Glob(string Type, byte[] Content)
{
    public const string Generic = "generic";

    /// <summary>False if only a job's output made it. It is then state, like a global, and no definition.</summary>
    public bool IsDefined { get; init; } = true;

    /// <summary>The attributes of the <c>insert_glob</c> that would make it.</summary>
    public AttributeSet Attributes() => new(
    [
        .. Type == Generic ? [] : new AttributeValue[] { new(BlobText.Type, Type) },
        new(BlobText.Input, BlobText.ValueOf(Content)),
    ]);
}

/// <summary>Which of a job's standard files a blob stands for. The names are stored, in lower case.</summary>
internal enum BlobKind { In, Out, Err }

/// <summary>A new version of a job's blob or, with no content, the removal of all its versions.</summary>
internal sealed record JobBlobChange(long JobId, BlobKind Kind, byte[]? Content)
{
    /// <summary>The run that wrote it. Null for input.</summary>
    public long? Run { get; init; }
}
