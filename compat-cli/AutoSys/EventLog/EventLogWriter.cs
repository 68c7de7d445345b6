using System.Text.Json;
using NodaTime;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Audit;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.EventLog;

/// <summary>
/// Copies the history to a home's <c>event_demon</c> file, each event once. All that one pass needs from the last is on disk and
/// under a lock, so a restart, a retry and a second scheduler in the same home are all the same case.
/// </summary>
internal sealed class EventLogWriter(InstanceHome home, EventLogSettings settings)
{
    private const int EventsPerPass = 500;

    private readonly string _cursorFile = Path.Combine(home.Folder, "event_demon.position");
    private readonly EventLogFile _file = new(Path.Combine(home.AutoUserFolder, "out", $"event_demon.{home.Name}"));

    /// <summary>Stands in for the stored cursor while there is none.</summary>
    private EventLogCursor? _known;

    private LocalDate? _purgedOn;

    public string FileName => _file.Path;

    /// <summary>A message for the log that is no event. The next pass writes it.</summary>
    public string? Note { get; set; }

    /// <summary>
    /// Call before the scheduler works. A home's first log begins here, so that no old failure raises a ticket again.
    /// </summary>
    public void Begin(Sql sql)
    {
        var row = InstanceRow.Read(sql);
        var position = InstanceRow.HasSettings(sql) ? row.LastPosition : 0;
        _known = new(position, LoggedEvents.TimeOf(sql, position) ?? row.Now);
    }

    /// <summary>Writes some of what is due, and returns whether the log is now complete.</summary>
    public bool Write(Sql sql)
    {
        // Until the first scheduler has stored its settings, the zone is unknown.
        if (!InstanceRow.HasSettings(sql)) return true;
        using var held = HomeLock.TryTake(home, "event_demon.lock");
        if (held is null) return false;

        var cursor = ReadCursor(sql);
        var report = ReportSettings.Read(sql);
        var (length, changedAt) = Prepare(sql);
        if (cursor.Pending is not null)
        {
            Finish(cursor);
            return false;
        }

        var (day, today) = (DayOf(Instant.Min(cursor.BegunAt ?? changedAt, changedAt)), DayOf(report.Now));
        if (length > 0 && ((settings.RollsAtMidnight && day < today) || length >= settings.MaxBytes))
        {
            cursor = Save(cursor with { BegunAt = null });
            _file.Roll(day);
            length = Prepare(sql).Length;
        }

        var isComplete = Append(sql, length == 0 ? cursor with { BegunAt = report.Now } : cursor, length, report);
        if (_purgedOn != today && settings.PurgeDays is { } days) _file.Purge(report.Now - Duration.FromDays(days));
        _purgedOn = today;
        return isComplete;

        LocalDate DayOf(Instant time) => time.InZone(report.Zone).Date;
    }

    private static void Raise(Sql sql, string text) =>
        PendingAlarms.Add(sql, Alarm.EventHandlerError, job: null, text, InstanceRow.Read(sql).Now);

    private bool Append(Sql sql, EventLogCursor cursor, long length, ReportSettings report)
    {
        // A restored or new database uses the same positions for other events.
        var last = History.LastPosition(sql);
        var isOtherHistory = cursor.Position > last
            || (LoggedEvents.TimeOf(sql, cursor.Position) is { } time && time != cursor.ProcessedAt);
        var after = isOtherHistory ? LoggedEvents.LastPositionAt(sql, cursor.ProcessedAt) : cursor.Position;

        var events = LoggedEvents.After(sql, after, EventsPerPass);
        var isComplete = events.Count < EventsPerPass;
        var next = Math.Max(events.Count > 0 ? events[^1].Recorded.Position : after, isComplete ? last : 0);
        if (next == after && Note is null) return true;

        // Positions have no gaps.
        if (next - after - events.Count is > 0 and var lost)
            Raise(sql, $"archive_events removed {lost} events before they were written to {FileName}.");

        var format = new EventLogLines(report, settings.AppendsText);
        var lines = events.SelectMany(format.Of);
        if (Note is not null) lines = lines.Append(format.Line(report.Now, Note));
        var pending = Save(cursor with
        {
            Position = next,
            ProcessedAt = LoggedEvents.TimeOf(sql, next) ?? cursor.ProcessedAt,
            Pending = string.Concat(lines.Select(line => $"{line}\n")),
            Offset = length,
        });
        Note = null;
        Finish(pending);
        return isComplete;
    }

    private void Finish(EventLogCursor cursor)
    {
        _file.Complete(cursor.Pending!, cursor.Offset);
        Save(cursor with { Pending = null, Offset = 0 });
    }

    private (long Length, Instant ChangedAt) Prepare(Sql sql) => _file.Prepare(
        aside => Raise(sql, $"{FileName} was a link or another user's file. It is now {aside}, and a new log has begun."));

    private EventLogCursor ReadCursor(Sql sql)
    {
        try
        {
            return _known = EventLogCursor.Read(_cursorFile) ?? Save(_known!);
        }
        catch (JsonException)
        {
            Save(_known!);
            Raise(sql, $"{_cursorFile} was damaged, so {FileName} may lack events before event {_known!.Position + 1}.");
            return _known;
        }
    }

    private EventLogCursor Save(EventLogCursor cursor)
    {
        cursor.Write(_cursorFile);
        return _known = cursor;
    }
}
