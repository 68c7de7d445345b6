using System.Runtime.CompilerServices;
using NodaTime;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Client;

/// <summary>
/// An application's connection to an instance. It needs only the instance's database, and is safe to share between threads.
/// Refusals and the database's faults are a <see cref="JobsException"/>.
/// </summary>
public sealed class JobsClient : IJobsClient
{
    private const int EntriesPerRead = 1000;
    private const int MaxKeyLength = 255;

    private readonly Session _session;
    private readonly SharedListener _listener;

    private JobsClient(Database database) => (_session, _listener) = (new(database, Session.CurrentUser), new(database));

    /// <summary>Checks that the database is within reach and holds the instance.</summary>
    /// <param name="database">A <c>postgresql://</c> URL or a connection string, as in <c>TJOBS_DATABASE</c>.</param>
    /// <param name="instance">The instance's name, as in <c>AUTOSERV</c>.</param>
    /// <param name="cancel">Ends the wait.</param>
    public static async Task<JobsClient> ConnectAsync(
        string database, string instance = "ACE", CancellationToken cancel = default)
    {
        var client = new JobsClient(await CallAsync(() => Database.Open(database, instance), cancel).ConfigureAwait(false));
        try
        {
            await client.GetCursorAsync(cancel).ConfigureAwait(false);
            return client;
        }
        catch
        {
            client.Dispose();
            throw;
        }
    }

    /// <summary>From inside a job, tells its agent that it is alive. Returns false, and does nothing, anywhere else.</summary>
    public static bool Heartbeat() => Heartbeats.Send();

    /// <inheritdoc/>
    public Task<LoadResult> LoadAsync(string jil, string fileName = "jil", CancellationToken cancel = default) => CallAsync(
        async () =>
        {
            var document = JilReader.Read(jil, fileName);
            return new LoadResult(
                document.Problems, await _session.LoadAsync(document.Statements, verifyReferences: true, cancel));
        },
        cancel);

    /// <inheritdoc/>
    public Task<Receipt> SendAsync(EventRequest request, CancellationToken cancel = default)
    {
        ArgumentNullException.ThrowIfNull(request);
        if (request.Key is not { Length: > 0 and <= MaxKeyLength })
            throw new ArgumentException($"A key has 1 to {MaxKeyLength} characters.", nameof(request));
        var at = request.At is { } time ? Instant.FromDateTimeOffset(time) : (Instant?)null;
        return CallAsync(() => _session.Send([(request.Key, request.ToSent())], at)[0], cancel);
    }

    /// <inheritdoc/>
    public Task<JobRun> WaitAsync(Receipt start, CancellationToken cancel = default)
    {
        ArgumentNullException.ThrowIfNull(start);
        var job = start.StartedJobId ?? throw new ArgumentException("The event starts no job that is defined.", nameof(start));
        return UntilAsync(sql => RunEnds.Find(sql, job, start.Id), cancel);
    }

    /// <inheritdoc/>
    public Task<JobRun?> GetStatusAsync(string job, CancellationToken cancel = default) =>
        CallAsync(() => _session.Query(sql => JobQueries.LatestRunOf(sql, job)) is { } run ? new JobRun(job, run) : null, cancel);

    /// <inheritdoc/>
    public Task<string?> GetGlobalAsync(string name, CancellationToken cancel = default) =>
        CallAsync(() => _session.Query(sql => Catalog.GlobalValue(sql, name)), cancel);

    /// <inheritdoc/>
    public Task<long> GetCursorAsync(CancellationToken cancel = default) =>
        CallAsync(() => _session.Query(History.LastPosition), cancel);

    /// <inheritdoc/>
    public async IAsyncEnumerable<HistoryEntry> FollowAsync(
        long cursor, [EnumeratorCancellation] CancellationToken cancel = default)
    {
        while (true)
        {
            var page = await UntilAsync(sql => History.After(sql, cursor, EntriesPerRead) is [_, ..] read ? read : null, cancel)
                .ConfigureAwait(false);
            foreach (var entry in page) yield return new(entry.Position, entry.Line);
            cursor = page[^1].Position;
        }
    }

    /// <summary>Closes its connections. A wait that is under way ends with an <see cref="ObjectDisposedException"/>.</summary>
    public void Dispose()
    {
        _listener.Dispose();
        _session.Database.Dispose();
    }

    private static Task<T> CallAsync<T>(Func<T> work, CancellationToken cancel) =>
        CallAsync(() => Task.FromResult(work()), cancel);

    /// <summary>The store's calls block, so they run on the thread pool and not on the caller's thread.</summary>
    private static async Task<T> CallAsync<T>(Func<Task<T>> work, CancellationToken cancel)
    {
        try
        {
            return await Task.Run(work, cancel).ConfigureAwait(false);
        }
        catch (Exception error) when (DatabaseFailures.IsDatabaseError(error))
        {
            throw DatabaseFailures.Wrap(error);
        }
    }

    private Task<T> UntilAsync<T>(Func<Sql, T?> query, CancellationToken cancel) where T : class =>
        CallAsync(() => _listener.UntilAsync(query, cancel), cancel);
}
