using Serilog;
using Temporal.Jobs.Store;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler;

/// <summary>Keeps a loop going through outages of the database and of Temporal.</summary>
internal static class OutageRetry
{
    public static readonly TimeSpan Pause = TimeSpan.FromSeconds(2);

    /// <summary>A service is out of reach or overloaded, so the same work may succeed later.</summary>
    public static bool IsOutage(Exception error) => FailureCause.IsOutage(error) || error is RpcException
    {
        Code: not (RpcException.StatusCode.InvalidArgument or RpcException.StatusCode.PermissionDenied
            or RpcException.StatusCode.Unauthenticated or RpcException.StatusCode.Unimplemented),
    };

    /// <summary>Starts <paramref name="work"/> afresh after each outage, and returns when it does.</summary>
    public static async Task RunAsync(string what, Func<Task> work, ILogger log, CancellationToken stop)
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
