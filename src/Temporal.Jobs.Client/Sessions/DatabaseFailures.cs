using System.Data.Common;
using System.Net.Sockets;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Client.Sessions;

/// <summary>
/// Recognizes the database's exceptions, and wraps them in the <see cref="JobsException"/> that callers of the client handle.
/// </summary>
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
