using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Watchdog;

namespace Temporal.Jobs.Scheduler.Services.Watchdog;

/// <summary>
/// Raises one alarm for each piece of work that is late or stuck. It needs neither steps, nor the instance lock, nor Temporal.
/// If it cannot use the database either, it tells the webhook directly.
/// </summary>
internal sealed class StallWatchdog(Database database, SchedulerHealth health, TimeSpan limit, WebhookClient? webhook)
{
    private const int MaxNames = 10;

    private readonly Guid _scheduler = Guid.NewGuid();
    private readonly TimeSpan _interval = TimeSpan.FromSeconds(Math.Clamp(limit.TotalSeconds / 6, 1, 5));
    private OngoingFailure? _failing;
    private bool _hasToldWebhook;

    /// <summary>
    /// Call when a scheduler starts alone, before its first step. It raises one alarm for what fell due while none ran.
    /// </summary>
    public void AlarmIfOverdueAtStart() => database.Use(sql =>
    {
        var overdue = LateWork.Find(sql, limit).FindAll(stall => stall.Kind != StallKind.Start);
        if (overdue.MinBy(stall => stall.Since) is not { } oldest) return false;

        var now = InstanceRow.Read(sql).Now;
        var text = $"No scheduler was at work, and {overdue.Sum(stall => stall.Count)} events and timers are overdue, "
            + $"the oldest by {(now - oldest.Since).ToText()}. They take effect now.{Naming(overdue.Select(stall => stall.Job))}";
        PendingAlarms.Add(sql, Alarm.EventQueueError, job: null, text, now);
        return true;
    });

    public async Task RunAsync(CancellationToken stop)
    {
        for (; ; await Task.Delay(_interval, stop))
        {
            try
            {
                // After a start or an outage, overdue work gets a moment to be done before it counts as stuck.
                if (health.Database.HasBeenUpFor(2 * _interval)) database.Use(Check);
                else database.Use(InstanceRow.Read);
                (_failing, _hasToldWebhook) = (null, false);
            }
            catch (Exception error)
            {
                await TellWebhookAsync(_failing = OngoingFailure.After(_failing, error.Message), stop);
                throw;
            }
        }
    }

    private static Alarm AlarmFor(StallKind kind) => kind switch
    {
        StallKind.Start => Alarm.StartJobFail,
        StallKind.Event or StallKind.Timer => Alarm.EventQueueError,
        StallKind.Kill => Alarm.KillJobFail,
        StallKind.Temporal => Alarm.TemporalCommunication,
        _ => Alarm.EventHandlerError,
    };

    private static string Naming(IEnumerable<string?> jobs) => jobs.OfType<string>().Distinct().ToList() switch
    {
        [] => "",
        { Count: > MaxNames } names => $" Among their jobs are {string.Join(", ", names.Take(MaxNames))}.",
        var names => $" Their jobs: {string.Join(", ", names)}.",
    };

    private bool Check(Sql sql)
    {
        var now = InstanceRow.Read(sql).Now;
        using var transaction = sql.Connection.BeginTransaction(System.Data.IsolationLevel.ReadCommitted);
        Stalls.Lock(sql);
        var known = Stalls.Stored(sql).Select(Stalls.KeyOf).ToHashSet();
        var found = new StallFinder(sql, database.Instance, health, limit, now).Find(hasWebhook: webhook is not null);

        // Once one alarm stands for the rest of a kind, those that move up into the list raise no more.
        var fresh = found.Where(stall => !known.Contains(Stalls.KeyOf(stall)) && !known.Contains((stall.Kind, Stall.Rest)));
        foreach (var stall in fresh)
        {
            var advice = stall.Kind is StallKind.Start or StallKind.Event or StallKind.Timer
                ? " It goes ahead by itself once that is mended."
                : "";
            var text = $"{stall.What} after {(now - stall.Since).ToText()}: {stall.Cause}.{advice}";
            PendingAlarms.Add(sql, AlarmFor(stall.Kind), stall.Job, text, now);
        }

        var unnoticed = LateWork.TakeUnnoticedStarts(sql, limit);
        if (!known.Contains((StallKind.Start, Stall.Rest))) RaiseAlarms(unnoticed, sql, now);
        Stalls.Replace(sql, _scheduler, found, now);
        transaction.Commit();
        return true;
    }

    private static void RaiseAlarms(List<LateStart> unnoticed, Sql sql, Instant now)
    {
        const string Cause = "a scheduler, Temporal, the database or the agent was away or overloaded";
        foreach (var (running, decidedAt) in unnoticed.Take(Stall.MaxListed))
        {
            var delay = (running.At - decidedAt).ToText();
            var text = $"{running.Job} has started, but only {delay} after that was decided: {Cause}.";
            PendingAlarms.Add(sql, Alarm.StartJobFail, running with { At = now }, text);
        }
        if (unnoticed.Skip(Stall.MaxListed).Select(start => start.Running.Job).ToList() is [_, ..] rest)
        {
            var text = $"{rest.Count} more starts were late: {Cause}.{Naming(rest)}";
            PendingAlarms.Add(sql, Alarm.StartJobFail, job: null, text, now);
        }
    }

    private async Task TellWebhookAsync(OngoingFailure failing, CancellationToken stop)
    {
        if (webhook is null || _hasToldWebhook || failing.Age <= limit) return;

        var since = Instant.FromDateTimeOffset(failing.Since);
        var line = new LedgerEvent(EventKind.Alarm, since)
        {
            Alarm = Alarm.DatabaseCommunication,
            Text = $"The scheduler on {Environment.MachineName} cannot use its database, so no job starts: {failing.Cause}.",
        };
        var message = WebhookMessage.Of(database.Instance, "outage", since, position: null, line);
        _hasToldWebhook = await webhook.PostAsync(message, stop) is null;
    }
}
