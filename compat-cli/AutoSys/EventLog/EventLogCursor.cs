using System.Text.Json;
using NodaTime;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.AutoSys.EventLog;

/// <summary>
/// How far the scheduler's log has come: the last event's position and time. It is stored as JSON: only add to it.
/// </summary>
internal sealed record EventLogCursor(long Position, Instant ProcessedAt)
{
    /// <summary>When the current file got its first line.</summary>
    public Instant? BegunAt { get; init; }

    /// <summary>
    /// The lines up to <see cref="Position"/>, saved before they are appended at <see cref="Offset"/>. After a crash or a full
    /// disk, the file itself then shows how much of them is still to write.
    /// </summary>
    public string? Pending { get; init; }

    public long Offset { get; init; }

    /// <summary>Null if there is none. A damaged one is a <see cref="JsonException"/>.</summary>
    public static EventLogCursor? Read(string path) =>
        PrivateFile.ReadOrNull(path) is not { } text ? null
        : Json.Read<EventLogCursor>(text) is { Position: >= 0, Offset: >= 0 } read && read.ProcessedAt != default ? read
        : throw new JsonException("it holds no position");

    /// <summary>The draft has a fixed name, so that retries on a full disk leave no litter.</summary>
    public void Write(string path)
    {
        var draft = $"{path}.new";
        File.Delete(draft);
        Files.Create(draft, Json.Write(this));
        Files.Flush(draft);
        File.Move(draft, path, overwrite: true);
        Files.Flush(Path.GetDirectoryName(path)!);
    }
}
