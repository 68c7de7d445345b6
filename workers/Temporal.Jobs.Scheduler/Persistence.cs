using Npgsql;
using Serilog;
using Temporal.Jobs.Store;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler;

/// <summary>Keeps a loop going through outages of the database and of Temporal.</summary>
internal static class Persistence
{
    public static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    public static bool IsOutage(Exception error) => error is NpgsqlException or StoreException or RpcException;

    /// <summary>An outage that no input can be the cause of.</summary>
    public static bool IsLostConnection(Exception error) =>
        error is NpgsqlException { IsTransient: true } or StoreException { InnerException: not null };

    /// <summary>Starts <paramref name="work"/> afresh after each outage, and returns when it does.</summary>
    public static async Task KeepAtAsync(string what, Func<Task> work, ILogger log, CancellationToken stop)
    {
        await Task.Yield();
        string? lastCause = null;
        while (true)
        {
            try
            {
                await work();
                return;
            }
            catch (Exception error) when (IsOutage(error))
            {
                stop.ThrowIfCancellationRequested();
                if (error.Message != lastCause) log.Warning("Cannot {What} for now: {Cause}", what, lastCause = error.Message);
                await Task.Delay(Pause, stop);
            }
        }
    }
}
