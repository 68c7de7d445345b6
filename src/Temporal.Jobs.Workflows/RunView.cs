using System.Text.Json.Serialization;

namespace Temporal.Jobs.Workflows;

/// <summary>What has changed about a top-level job, for display only: nothing is decided from it.</summary>
internal sealed record RunViewUpdate(string Instance, string Job, bool IsBox, ViewCursor Cursor)
{
    /// <summary>Null, as is <see cref="Status"/>, until this execution has a run.</summary>
    public long? Run { get; init; }
    public string? Status { get; init; }

    /// <summary>The members that have changed; or all of them, if <see cref="IsWhole"/>.</summary>
    public IReadOnlyList<MemberState> Members { get; init; } = [];
    public bool IsWhole { get; init; }

    /// <summary>Whether to set the search attributes now. In a namespace that lacks them, that would stop the workflow.</summary>
    public bool IsSearchable { get; init; }
}

/// <summary>The ledger's revisions that a workflow's view is up to date with.</summary>
internal sealed record ViewCursor(long Revision, long CatalogRevision);

internal sealed record MemberState(
    [property: JsonPropertyName("job")] string Job, [property: JsonPropertyName("status")] string Status);

/// <summary>The answer to the <c>state</c> query, which applications read.</summary>
internal sealed record RunState(
    [property: JsonPropertyName("job")] string? Job,
    [property: JsonPropertyName("run")] long? Run,
    [property: JsonPropertyName("status")] string? Status,
    [property: JsonPropertyName("members")] IReadOnlyList<MemberState> Members);
