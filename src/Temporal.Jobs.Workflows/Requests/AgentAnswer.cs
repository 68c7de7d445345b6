using System.Text.Json.Serialization;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Workflows.Requests;

/// <summary>An agent's answer, with its release and claim store. Only the part that the query asked for is set.</summary>
internal sealed record AgentAnswer(Release Release, string Store)
{
    /// <summary>Why the agent did not do as asked.</summary>
    public string? Refusal { get; init; }

    /// <summary>A signed <see cref="TriesMessage"/>, since a job may be retried on the strength of it.</summary>
    public Signed? Tries { get; init; }
    /// <summary>Why it cannot run jobs as some of a ping's owners. Null from an agent that is too old to check.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, string>? OwnerErrors { get; init; }

    public LogPage? Page { get; init; }
    public RemovedLogs? Removed { get; init; }
}

internal sealed record TriesMessage(Guid QuestionId, IReadOnlyDictionary<string, TryState> States) : ISignable
{
    public static string Purpose => "tries";
}

[JsonConverter(typeof(JsonStringEnumConverter<TryState>))]
internal enum TryState
{
    /// <summary>This claim store knows nothing of it, which proves nothing.</summary>
    Unclaimed,

    /// <summary>It has a process, or is a watcher that watches.</summary>
    Running,

    /// <summary>Its outcome is known.</summary>
    Ended,

    /// <summary>It left no outcome, and none of its processes is left.</summary>
    Gone,

    /// <summary>It left no outcome, and some of its processes may still be there.</summary>
    Lingering,
}

/// <summary><see cref="File"/> is set if the job named one. <see cref="Length"/> is that of the whole log.</summary>
internal sealed record LogPage(string? File, long Offset, long Length, byte[] Bytes);

internal sealed record RemovedLogs(int Tries, long Bytes);
