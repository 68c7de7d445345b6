using System.Text.Json.Serialization;

namespace Temporal.Jobs.Workflows.Requests;

/// <summary>What an agent can be asked. None of these starts or ends a job. They travel as JSON: only add to them.</summary>
[JsonDerivedType(typeof(Ping), "ping")]
[JsonDerivedType(typeof(CheckTries), "tries")]
[JsonDerivedType(typeof(ReadLog), "log")]
[JsonDerivedType(typeof(RemoveLogs), "clean")]
internal abstract record AgentQuery;

/// <summary>
/// With <see cref="ReachesDatabase"/> the agent also tests the route by which its jobs' commands reach the database.
/// </summary>
internal sealed record Ping(bool ReachesDatabase = false) : AgentQuery
{
    /// <summary>If set, the agent also says which of these owners it could not run a job as.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<string>? Owners { get; init; }
}

internal sealed record CheckTries(IReadOnlyList<string> TryIds) : AgentQuery;

/// <summary>One page of a try's log. A negative <see cref="Offset"/> counts from the end.</summary>
internal sealed record ReadLog(string TryId, LogKind Kind, long Offset = 0) : AgentQuery
{
    /// <summary>If set, a file that the job named is read only if it really lies in or below one of these.</summary>
    public IReadOnlyList<string>? Folders { get; init; }
}

/// <summary>Removes the output that the agent keeps for tries that ended at least this long ago.</summary>
internal sealed record RemoveLogs(TimeSpan Age) : AgentQuery;

[JsonConverter(typeof(JsonStringEnumConverter<LogKind>))]
internal enum LogKind
{
    /// <summary>What the agent knows of the try.</summary>
    Agent,
    Output,
    Errors,
    ProfileOutput,
    ProfileErrors,
}
