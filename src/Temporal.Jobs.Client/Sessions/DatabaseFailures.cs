using System.Data.Common;
using System.Net.Sockets;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Client.Sessions;

/// <summary>Turns the database's faults into the one exception that callers know.</summary>
internal static class DatabaseFailures
{
    public static bool IsDatabaseError(Exception error) => error is StoreException or DbException;

    public static bool IsTransient(Exception? error) =>
        error is DbException { IsTransient: true } or SocketException
            || (error is StoreException && IsTransient(error.InnerException));

    public static JobsException Wrap(Exception error) =>
        new((error is StoreException ? error.Message : $"the database: {error.Message}").ReplaceLineEndings(" "), error)
        {
            IsTransient = IsTransient(error),
        };
}
