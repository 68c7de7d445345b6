using System.Text.Json.Serialization;

namespace Temporal.Jobs.Engine.Model;

/// <summary>Which scheduler runs a job. All jobs in a top-level box have the same side. The numbers are stored.</summary>
internal enum Side
{
    Here = 0,

    /// <summary>The job here is a copy, which follows AutoSys's definition and statuses and never starts.</summary>
    [JsonStringEnumMemberName("autosys")]
    AutoSys = 1,

    /// <summary>A cut-over is under way. The job does not start here, and AutoSys's copy may be unable to.</summary>
    Neither = 2,

    /// <summary>It runs here, and AutoSys keeps a copy that cannot run and that is sent its statuses.</summary>
    Moved = 3,
}

/// <summary>A status of a moved job, or a global's new value, that the bridge must send to AutoSys.</summary>
internal sealed record OutgoingChange(string Name)
{
    /// <summary>Null for a global.</summary>
    public JobStatus? Status { get; init; }

    /// <summary>False for a status that only comes back after a hold, and so must start nothing.</summary>
    public bool Triggers { get; init; } = true;

    public string? Value { get; init; }
}
