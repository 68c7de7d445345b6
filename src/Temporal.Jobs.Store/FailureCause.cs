using System.Text;
using Npgsql;

namespace Temporal.Jobs.Store;

/// <summary>
/// Classifies a failure for code that retries. An outage passes by itself, whereas refused data would be refused every time. Any
/// other error, such as a missing privilege, is for an administrator to fix: the work is kept and retried.
/// </summary>
internal static class FailureCause
{
    /// <summary>
    /// The SQLSTATE classes of bad data, violated constraints and exceeded limits, and of errors that a trigger raises.
    /// </summary>
    private static readonly string[] RefusalClasses = ["09", "21", "22", "23", "27", "2F", "38", "39", "44", "54", "P0"];

    public static bool IsOutage(Exception error) => error switch
    {
        PostgresException refusal => refusal.IsTransient || refusal.SqlState is ['5', '7', ..] or "25P03",
        NpgsqlException or StoreException { InnerException: not null } => true,

        // Npgsql throws a bare Exception when it has lost track of the protocol, and closes the connection.
        _ => error.GetType() == typeof(Exception) && error.Source == nameof(Npgsql),
    };

    public static bool IsRefusedData(Exception error) =>
        error is EncoderFallbackException
        || (error is PostgresException refusal && RefusalClasses.Contains(refusal.SqlState[..2]));
}
