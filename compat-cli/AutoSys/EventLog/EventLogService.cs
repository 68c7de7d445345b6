using Serilog;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Scheduler;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;

namespace Temporal.Jobs.Cli.AutoSys.EventLog;

/// <summary>Keeps the log up to date. No step waits for it: after a failure it raises an alarm and catches up.</summary>
internal sealed class EventLogService(EventLogWriter writer, Database database, ILogger log)
{
    /// <summary>A pass flushes to disk, so a busy instance's events are gathered for a moment.</summary>
    private static readonly TimeSpan PauseBetweenPasses = TimeSpan.FromMilliseconds(50);

    private static readonly TimeSpan IdleCheck = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LastPassLimit = TimeSpan.FromSeconds(5);

    private readonly Lock _onePass = new();
    private bool _isFailing;

    /// <summary>Returns once it is stopped and has written the last events, such as STOP_DEMON.</summary>
    public async Task RunAsync(CancellationToken stop)
    {
        await new LoopSupervisor(new(), log).RunAsync("write the scheduler's log", () => FollowAsync(stop), stop)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // What cannot be written now is written after the next start.
        using var limit = new CancellationTokenSource(LastPassLimit);
        await Task.Run(LastPassAsync, CancellationToken.None).WaitAsync(limit.Token)
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        async Task LastPassAsync()
        {
            await using var connection = database.ConnectForTransactions();
            await CatchUpAsync(new(connection), limit.Token);
        }
    }

    /// <summary>Writes at once, so that the file is there when the scheduler is said to be ready.</summary>
    public void NoteStart(Sql sql)
    {
        lock (_onePass) writer.Note = EventLogLines.Started;
        Pass(sql);
    }

    private async Task FollowAsync(CancellationToken stop)
    {
        using var listener = new Listener(database, database.HistoryChannel);
        for (; ; await Task.Delay(PauseBetweenPasses, stop))
        {
            if (await CatchUpAsync(listener.Sql, stop)) await listener.WaitAsync(IdleCheck, stop);
            else await Task.Delay(IdleCheck, stop);
        }
    }

    /// <summary>Returns false if the file cannot be written.</summary>
    private async Task<bool> CatchUpAsync(Sql sql, CancellationToken stop)
    {
        while (!Pass(sql)) await Task.Delay(PauseBetweenPasses, stop);
        return !_isFailing;
    }

    /// <summary>Returns whether there is nothing more to do for now.</summary>
    private bool Pass(Sql sql)
    {
        lock (_onePass)
        {
            try
            {
                if (!writer.Write(sql)) return false;
                if (_isFailing) log.Information("{File:l} is written again, and is complete", writer.FileName);
                _isFailing = false;
            }
            catch (Exception error) when (!DatabaseFailures.IsTransient(error))
            {
                if (_isFailing) return true;
                var text = $"The scheduler's log {writer.FileName} cannot be written: {ErrorText.Describe(error).TrimEnd('.')}."
                    + " Jobs go on, and their events are written once it can.";
                PendingAlarms.Add(database, Alarm.EventHandlerError, text);
                _isFailing = true;
            }

            return true;
        }
    }
}
