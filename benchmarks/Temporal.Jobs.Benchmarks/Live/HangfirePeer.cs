using System.Diagnostics;
using Hangfire;
using Hangfire.PostgreSql;
using Hangfire.PostgreSql.Factories;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>A chain as Hangfire continuations, in the database that holds the ledger.</summary>
internal static class HangfirePeer
{
    private static readonly SemaphoreSlim Ended = new(0);

    /// <summary>The server lives for one chain only, so that its polling costs the other sides nothing.</summary>
    public static async Task<TimeSpan> ChainAsync(string database, int length)
    {
        var options = new PostgreSqlStorageOptions
        {
            SchemaName = $"hangfire_{Guid.NewGuid():N}",
            EnableLongPolling = true,
            QueuePollInterval = TimeSpan.FromMilliseconds(50),
        };
        var storage = new PostgreSqlStorage(
            new NpgsqlConnectionFactory(ConnectionText.Parse(database).ConnectionString, options), options);
        try
        {
            using var server = new BackgroundJobServer(new() { WorkerCount = 16 }, storage);
            await TimeAsync(new(storage), Shapes.WarmUp);
            return await TimeAsync(new(storage), length);
        }
        finally
        {
            using var any = Database.Open(database, "any");
            any.Use(sql => sql.Execute($"drop schema {options.SchemaName} cascade"));
        }
    }

    public static async Task RunJobAsync()
    {
        await Floor.RunJobAsync();
        Ended.Release();
    }

    private static async Task<TimeSpan> TimeAsync(BackgroundJobClient jobs, int length)
    {
        // The first job is held back, so that creating the chain is not timed.
        var first = jobs.Schedule(() => RunJobAsync(), TimeSpan.FromDays(1));
        _ = Enumerable.Range(1, length - 1).Aggregate(first, (before, _) => jobs.ContinueJobWith(before, () => RunJobAsync()));

        var clock = Stopwatch.StartNew();
        jobs.Requeue(first);
        for (var job = 0; job < length; job++) await Ended.WaitAsync();
        return clock.Elapsed;
    }
}
