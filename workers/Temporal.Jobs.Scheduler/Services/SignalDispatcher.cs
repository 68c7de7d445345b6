using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler.Steps;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Queues;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Workflows;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Services;

/// <summary>
/// Delivers sent events and wake-ups as signal-with-start. An event stays in its table until a step applies it, so
/// a signal may be lost, repeated or overtaken without harm.
/// </summary>
internal sealed class SignalDispatcher(ITemporalClient client, Database database, SchedulerHealth health, ILogger log)
{
    public const string StopMessage = "stop";

    /// <summary>STOP_DEMON can be meant for the primary scheduler alone, or for the shadows.</summary>
    public bool IsPrimary { get; init; }

    private const int BatchSize = 32;
    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(30);

    /// <summary>A row that is due but was not taken is locked by a step, which is about to finish.</summary>
    private static readonly TimeSpan MinWait = TimeSpan.FromMilliseconds(10);

    private bool _hasBeenReady;

    /// <summary>Returns on STOP_DEMON.</summary>
    public async Task RunAsync(Action ready, CancellationToken stop)
    {
        var position = database.Use(History.LastPosition);
        using var listener = new Listener(database, database.WorkChannel);
        if (!_hasBeenReady) ready();
        _hasBeenReady = true;
        while (true)
        {
            var wait = await DeliverAsync(listener.Sql, stop) ? TimeSpan.Zero : NextWait(listener.Sql);
            var messages = await listener.WaitAsync(wait, stop);

            // Any database user can send a notification, so the ledger must agree.
            if (messages.Contains(StopMessage) && SentEvents.StoppedAfter(listener.Sql, position, IsPrimary)) return;
        }
    }

    private static TimeSpan NextWait(Sql sql) =>
        WorkflowTable.NextDelivery(sql, MaxWait) is var next && next > MinWait ? next : MinWait;

    /// <summary>Returns whether there may be more.</summary>
    private async Task<bool> DeliverAsync(Sql sql, CancellationToken stop)
    {
        var (events, wakes) = (Inbox.TakeDeliveries(sql, BatchSize), WorkflowTable.TakeDue(sql, BatchSize));
        var eventsSent = events.ConvertAll(
            delivery => SignalAsync(delivery.Workflow, Names.SendEventSignal, [EventSignal.For(delivery)], stop));
        var wakesSent = wakes.ConvertAll(due => SignalAsync(due.Workflow, due.WasOpen ? Names.WakeSignal : null, [], stop));
        var failures = (await Task.WhenAll([.. eventsSent, .. wakesSent])).OfType<string>().ToList();
        if (events.Count + wakes.Count > 0)
            health.Signals = failures is [var cause, ..] ? OngoingFailure.After(health.Signals, cause) : null;
        if (failures.Count == 0) return events.Count == BatchSize || wakes.Count == BatchSize;

        foreach (var (delivery, _) in events.Zip(eventsSent).Where(pair => pair.Second.Result is not null))
            Inbox.DeliverIn(sql, delivery.Id, OutageRetry.Pause);
        foreach (var (due, _) in wakes.Zip(wakesSent).Where(pair => pair.Second.Result is not null))
            WorkflowTable.WakeIn(sql, due.Workflow, OutageRetry.Pause);
        stop.ThrowIfCancellationRequested();
        log.Warning("Temporal did not take {Count} signals, which will be sent again: {Cause}", failures.Count, failures[0]);
        return false;
    }

    /// <summary>
    /// Returns the cause if it failed. With no signal it uses an eager start, which saves a trip for the first task.
    /// </summary>
    private async Task<string?> SignalAsync(WorkflowKey workflow, string? signal, object?[] arguments, CancellationToken stop)
    {
        try
        {
            var id = Names.WorkflowId(database.Instance, workflow.Name);
            await client.StartWorkflowAsync(Names.Workflow, [], new(id, Names.SchedulerQueue(database.Instance))
            {
                StartSignal = signal,
                StartSignalArgs = signal is null ? null : arguments,
                RequestEagerStart = signal is null,
                Rpc = new() { CancellationToken = stop, Timeout = TimeSpan.FromSeconds(10) },
            });
            return null;
        }
        catch (WorkflowAlreadyStartedException) when (signal is null)
        {
            return await SignalAsync(workflow, Names.WakeSignal, [], stop);
        }
        catch (Exception error) when (error is TemporalException or OperationCanceledException)
        {
            return error.Message;
        }
    }
}
