namespace Temporal.Jobs.Engine.Model;

/// <summary>Names one workflow: that of a top-level job with all inside it, of a machine, or of the instance.</summary>
internal readonly record struct WorkflowKey(string Name)
{
    public const string JobPrefix = "job/";

    public static WorkflowKey Instance { get; } = new("instance");

    public string? Job => Name.StartsWith(JobPrefix, StringComparison.Ordinal) ? Name[JobPrefix.Length..] : null;

    public static WorkflowKey OfJob(string root) => new(JobPrefix + root);

    public static WorkflowKey OfMachine(string machine) => new($"machine/{machine}");
}
