using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Jil.Vocabulary.AttributeTraits;
using static Temporal.Jobs.Jil.Vocabulary.ValueKinds;

namespace Temporal.Jobs.Jil.Vocabulary;

/// <summary>The attributes of blobs, globs, user-defined job types and connection profiles.</summary>
internal static class ObjectAttributes
{
    public static AttributeTable JobBlob { get; } = BlobOfTypes("in", "out", "generic", "outputpayload", "outputpayloadvar");

    public static AttributeTable Glob { get; } =
        BlobOfTypes("generic", "emailtemplate", "in", "out", "outputpayload", "outputpayloadvar");

    public static AttributeTable JobType { get; } = new(new("command", Command), new("description", Prose, Quoted));

    public static AttributeTable ConnectionProfile { get; } = new(
        new("connectionprofile_type", Name), new("description", Prose, Quoted), new("force", Toggle));

    // Content is stored as it is, so blob_mode changes nothing: the job that uses it says whether it is text.
    private static AttributeTable BlobOfTypes(params string[] types) => new(
        new(BlobText.Type, OneOf(types)),
        new("blob_mode", OneOf("text", "binary")),
        new(BlobText.Input, Blob),
        new(BlobText.File, ValueKinds.Path, Quoted));
}
