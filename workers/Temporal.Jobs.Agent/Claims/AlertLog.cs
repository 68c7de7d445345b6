using System.Text;
using System.Text.Json;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent.Claims;

/// <summary>What a continuous trigger knows of a file from now on: null if it is gone. A hit has an alert's text.</summary>
internal sealed record FileRecord(string Path, FileFacts? Facts, string? Alert)
{
    public DateTimeOffset At { get; init; }
}

/// <summary>
/// The file in which a continuous trigger's claim keeps its hits, and the files that it has seen. It is apart from the claim's
/// state, which is read whole and often. Each object reads on from where it last stopped.
/// </summary>
internal sealed class AlertLog(Claim claim)
{
    public const int AlertsPerReport = 100;

    private readonly string _path = Path.Join(claim.Folder, "alerts");
    private long _offset, _alerts;

    /// <summary>Null if there are none.</summary>
    public static IReadOnlyList<WatchAlert>? Last(Claim claim) =>
        new AlertLog(claim).ReadAlerts().TakeLast(AlertsPerReport).ToList() is [_, ..] last ? last : null;

    /// <summary>Each line begins with a line break, in case a full disk cut the one before it short.</summary>
    public void Append(IEnumerable<FileRecord> records)
    {
        Files.TryCreate(_path);
        var now = DateTimeOffset.UtcNow;
        Files.Append(_path, string.Concat(records.Select(record => $"\n{JsonSerializer.Serialize(record with { At = now })}\n")));
        Files.Flush(_path);
    }

    public IEnumerable<WatchAlert> ReadAlerts() =>
        Read().Where(record => record.Alert is not null).Select(record => new WatchAlert(++_alerts, record.At, record.Alert!));

    public IEnumerable<FileRecord> Read()
    {
        if (new FileInfo(_path) is not { Exists: true } file || file.Length == _offset)
            yield break;
        using var stream = new FileStream(_path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite) { Position = _offset };

        // The lines are ASCII, since JSON escapes the rest. One without its end is still being written.
        var line = new StringBuilder();
        while (stream.ReadByte() is >= 0 and var next)
        {
            if (next != '\n')
            {
                line.Append((char)next);
                continue;
            }

            _offset = stream.Position;
            if (line.Length > 0 && Parse(line.ToString()) is { } record)
                yield return record;
            line.Clear();
        }
    }

    private static FileRecord? Parse(string line)
    {
        try
        {
            return JsonSerializer.Deserialize<FileRecord>(line);
        }
        catch (JsonException)
        {
            return null;
        }
    }
}
