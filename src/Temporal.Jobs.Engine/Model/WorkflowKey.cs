namespace Temporal.Jobs.Engine.Model;

/// <summary>A line of work that has one workflow: a top-level job with all inside it, a machine, or the instance.</summary>
internal readonly record struct WorkflowKey(string Name)
{
    public const string JobPrefix = "job/";

    public static WorkflowKey Instance { get; } = new("instance");

    public string? Job => Name.StartsWith(JobPrefix, StringComparison.Ordinal) ? Name[JobPrefix.Length..] : null;

    public static WorkflowKey OfJob(string root) => new(JobPrefix + root);

    public static WorkflowKey OfMachine(string machine) => new($"machine/{machine}");
}
