using NodaTime;
using Serilog;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>The steps of a cut-over, and of the way back. Each can be repeated after a crash. The numbers are stored.</summary>
internal enum MovePhase
{
    /// <summary>AutoSys's top-level job is being made unable to start.</summary>
    Blocking = 1,

    /// <summary>It is idle, and all inside it is being made unable to run.</summary>
    Disarming = 2,
    Moved = 3,

    /// <summary>It no longer starts here, and AutoSys is being given its state.</summary>
    Returning = 4,

    /// <summary>AutoSys is being given its saved definitions.</summary>
    Restoring = 5,

    /// <summary>AutoSys runs it again, and may be owed a start that fell due on the way.</summary>
    Owing = 6,
}

/// <summary>A top-level job that has moved or is moving, with AutoSys's definitions of it and its members, boxes first.</summary>
internal sealed record Move(MovePhase Phase, IReadOnlyList<AutoSysCopy> Saved)
{
    /// <summary>Someone has made AutoSys's copy able to run again.</summary>
    public bool IsRearmed { get; init; }
}

internal sealed record SentStatus(JobStatus Status, Instant At);

internal sealed record SentValue(string Value, Instant At);

/// <summary>A global as AutoSys last showed it. <see cref="Value"/> is null if it was not set.</summary>
internal sealed record SeenGlobal(string? Value, Instant SetAt)
{
    /// <summary>The values that were sent to AutoSys and have not been seen there yet.</summary>
    public IReadOnlyList<SentValue> Sent { get; init; } = [];

    /// <summary>The last report lacked it. It counts as deleted only if the next does too.</summary>
    public bool IsMissing { get; init; }
}

/// <summary>
/// All that a bridge remembers. Changes to it commit with the changes to the ledger that go with them, so after any failure it is
/// read anew.
/// </summary>
internal sealed class BridgeState(Database database, Ledger ledger, Guid worker, Sql first, ILogger log)
{
    /// <summary>The trouble for which an alarm has been raised and that has not ended.</summary>
    private readonly BridgeRecords<string> _alarms = new(first, "alarm");

    public BridgeRecords<SeenJob> Jobs { get; } = new(first, "job");
    public BridgeRecords<SentStatus> Sent { get; } = new(first, "sent");
    public BridgeRecords<SeenGlobal> Globals { get; } = new(first, "global");
    public BridgeRecords<Move> Moves { get; } = new(first, "move");

    /// <summary>A digest of each definition as it was last copied.</summary>
    public BridgeRecords<string> Digests { get; } = new(first, "digest");

    /// <summary>Null before the very first look.</summary>
    public Instant? LookedAt { get; set; } = BridgeTable.Read(first)!.LookedAt;

    public Database Database => database;
    public ILogger Log => log;
    public Instant Now => database.Use(InstanceRow.Read).Now;

    public List<string> InPhase(params MovePhase[] phases) =>
        [.. Moves.All.Where(move => phases.Contains(move.Value.Phase)).Select(move => move.Key).Order(StringComparer.Ordinal)];

    public T Inspect<T>(Func<Processor, T> read) => Ledger.Inspect(database, (processor, _) => read(processor));

    /// <summary>Changes the ledger and these records together.</summary>
    public void Change(Action<LedgerChange> work) => ledger.ChangeAsync(change =>
    {
        RequireOwn(change.Sql);
        work(change);
        Write(change.Writes);
    }).GetAwaiter().GetResult();

    /// <summary>Stores these records without the instance lock.</summary>
    public void Save(Action<Sql>? work = null) => database.Use(sql =>
    {
        using var transaction = sql.Connection.BeginTransaction();
        RequireOwn(sql);
        work?.Invoke(sql);
        var batch = new Batch(sql);
        Write(batch);
        batch.Send();
        transaction.Commit();
        return true;
    });

    public bool HasAlarm(string key) => _alarms[key] is not null;

    /// <summary>Raises an alarm, unless one with this key was raised and has not been ended.</summary>
    public void AlarmOnce(LedgerChange change, string key, Alarm alarm, string? job, string text)
    {
        if (HasAlarm(key)) return;
        _alarms[key] = alarm.AutoSysName();
        Raise(change, alarm, job, text);
    }

    public void Raise(LedgerChange change, Alarm alarm, string? job, string text)
    {
        log.Warning("{Text:l}", text);
        change.Processor.Raise(alarm, job, StorableText.From(text, 2000));
    }

    public void EndAlarm(string key) => _alarms[key] = null;

    private void RequireOwn(Sql sql)
    {
        if (!BridgeTable.Touch(sql, worker))
            throw new CommandException("another bridge has taken over, or the bridge was retired");
    }

    private void Write(Batch batch)
    {
        _alarms.Write(batch);
        Jobs.Write(batch);
        Sent.Write(batch);
        Globals.Write(batch);
        Moves.Write(batch);
        Digests.Write(batch);
    }
}
