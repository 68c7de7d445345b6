using Temporal.Jobs.Client;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.Client;

public sealed class ManyWaitersTests : IDisposable
{
    private const int Waiters = 300;
    private const string Listeners = "from pg_stat_activity where datname = current_database() and query like 'listen %'";

    private readonly CancellationTokenSource _limit = new(Eventually.Limit);

    public void Dispose() => _limit.Dispose();

    [Fact]
    public async Task Hundreds_of_waiters_share_one_listener_and_each_gets_its_own_answer()
    {
        var server = await TestPostgres.NewDatabaseAsync();
        using var database = Database.Open(server.Url, "ACE");
        database.Migrate();
        using var client = await JobsClient.ConnectAsync(server.Url);
        await client.LoadAsync("insert_job: a job_type: b");
        var later = await client.SendAsync(new(EventType.StartJob, "a") { At = DateTimeOffset.UtcNow.AddDays(1) });
        var cursor = await client.GetCursorAsync();
        using var giveUp = CancellationTokenSource.CreateLinkedTokenSource(_limit.Token);

        var waits = Enumerable.Range(0, Waiters).Select(_ => client.WaitAsync(later, giveUp.Token)).ToList();
        var follows = Enumerable.Range(0, Waiters).Select(_ => FirstAfterAsync(client, cursor)).ToList();
        await Eventually.EqualAsync<object?>(1L, () => server.ScalarAsync($"select count(*) {Listeners}"));
        Assert.NotNull(await client.GetStatusAsync("a", _limit.Token));

        // Waiters that are cancelled must not disturb the others.
        await giveUp.CancelAsync();
        foreach (var wait in waits) await Assert.ThrowsAnyAsync<OperationCanceledException>(() => wait);
        await RaiseAsync(database, "news");

        Assert.All(await Task.WhenAll(follows), entry => Assert.Equal("news", entry.Text));
    }

    [Fact]
    public async Task A_lost_listener_fails_its_waiters_and_the_next_waiter_listens_anew()
    {
        var server = await TestPostgres.NewDatabaseAsync();
        using var database = Database.Open(server.Url, "ACE");
        database.Migrate();
        using var client = await JobsClient.ConnectAsync(server.Url);
        Task[] lost = [FirstAfterAsync(client, 0), FirstAfterAsync(client, 0)];

        await Eventually.TrueAsync(async () =>
        {
            await server.ScalarAsync($"select count(pg_terminate_backend(pid)) {Listeners}");
            return Array.TrueForAll(lost, wait => wait.IsCompleted);
        });

        foreach (var wait in lost) Assert.True((await Assert.ThrowsAsync<JobsException>(() => wait)).IsTransient);
        var next = FirstAfterAsync(client, 0);
        await RaiseAsync(database, "again");
        Assert.Equal("again", (await next).Text);
    }

    private static async Task RaiseAsync(Database database, string text)
    {
        using var ledger = new Ledger(database);
        await ledger.ChangeAsync(change => change.Processor.Raise(Alarm.JobFailure, null, text), CancellationToken.None);
    }

    private Task<HistoryEntry> FirstAfterAsync(JobsClient client, long cursor) =>
        client.FollowAsync(cursor, _limit.Token).FirstAsync().AsTask();
}
