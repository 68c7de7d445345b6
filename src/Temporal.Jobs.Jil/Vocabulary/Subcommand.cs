namespace Temporal.Jobs.Jil.Vocabulary;

/// <summary>A subcommand, the kind of name that it acts on, and which attributes of that kind of definition it takes.</summary>
internal sealed record Subcommand(string Name, ValueKind Target, AttributeTable Attributes, Func<AttributeInfo, bool> Takes)
{
    /// <summary>The pair that stands for the word in <c>override_job: x delete</c>.</summary>
    public const string DeleteOverride = "delete";

    public static IReadOnlyList<Subcommand> All { get; } =
    [
        .. Family("job", ValueKinds.Name, JobAttributes.Table, "job_type"),
        new("delete_box", ValueKinds.Name, JobAttributes.Table, attribute => attribute.Name == "job_type"),
        new("override_job", ValueKinds.Name, JobAttributes.Table, attribute => attribute.Has(AttributeTraits.Overridable)),
        new("rename_job", ValueKinds.Name, OtherAttributes.Rename, _ => true),
        .. Family("machine", ValueKinds.MachineName, OtherAttributes.Machine, "machine", "type", "force", "remove_references"),
        .. Family("resource", ValueKinds.MachineName, OtherAttributes.Resource, "machine"),
        .. Family("xinst", ValueKinds.Name, OtherAttributes.ExternalInstance),
        .. Family("monbro", ValueKinds.Name, OtherAttributes.Monitor),
        new("insert_blob", ValueKinds.Name, ObjectAttributes.JobBlob, _ => true),
        new("delete_blob", ValueKinds.Name, ObjectAttributes.JobBlob, attribute => attribute.Name == "blob_type"),
        .. Family("glob", ValueKinds.Name, ObjectAttributes.Glob, "blob_type"),
        .. Family("job_type", ValueKinds.UserTypeName, ObjectAttributes.JobType),
        .. Family("connectionprofile", ValueKinds.Name, ObjectAttributes.ConnectionProfile, "force"),
    ];

    public static IEnumerable<string> Names => All.Select(subcommand => subcommand.Name);

    public static Subcommand? Find(ReadOnlySpan<char> name)
    {
        foreach (var subcommand in All)
        {
            if (name.Equals(subcommand.Name, StringComparison.OrdinalIgnoreCase))
                return subcommand;
        }

        return null;
    }

    // Any other attribute under a delete means that the insert below it has lost its first line.
    private static Subcommand[] Family(string noun, ValueKind target, AttributeTable attributes, params string[] onDelete) =>
    [
        new($"insert_{noun}", target, attributes, _ => true),
        new($"update_{noun}", target, attributes, _ => true),
        new($"delete_{noun}", target, attributes, attribute => onDelete.Contains(attribute.Name)),
    ];
}
