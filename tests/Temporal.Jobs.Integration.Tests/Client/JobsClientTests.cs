using Temporal.Jobs.Client;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Client;

public sealed class JobsClientTests(TjobsUpFixture fixture) : IClassFixture<TjobsUpFixture>, IAsyncLifetime, IDisposable
{
    private readonly TestInstance _cli = fixture.Cli;
    private readonly CancellationTokenSource _limit = new(Eventually.Limit);
    private JobsClient _client = null!;

    public async Task InitializeAsync() => _client = await JobsClient.ConnectAsync(fixture.Server.Url, _cli.Name);

    public Task DisposeAsync() => Task.CompletedTask;

    public void Dispose()
    {
        _client.Dispose();
        _limit.Dispose();
    }

    [Fact]
    public async Task A_wait_gives_the_end_of_its_own_run_after_retries_whatever_ran_before_or_since()
    {
        await _client.LoadAsync(
            $"insert_job: flaky machine: localhost n_retrys: 1 command: test -e {_cli.Folder}/ok || exit 3");
        var first = await _client.SendAsync(new(EventType.StartJob, "flaky"));
        var failed = await _client.WaitAsync(first, _limit.Token);
        _cli.WriteFile("ok", "");

        var second = await RunAsync("flaky");
        var again = await _client.WaitAsync(first, _limit.Token);

        Assert.Equal((Status.Failure, 3, 2), (failed.Status, failed.ExitCode, failed.Try));
        Assert.Equal((Status.Success, "localhost"), (second.Status, second.Machine));
        Assert.Equal((Status.Failure, failed.Run), (again.Status, again.Run));
        var latest = await _client.GetStatusAsync("flaky");
        Assert.Equal(second.Run, latest!.Run);
        Assert.Equal(second.Start!.Value, latest.Start!.Value, TimeSpan.FromMilliseconds(1));
    }

    [Fact]
    public async Task A_wait_ends_when_the_event_starts_nothing_or_is_cancelled()
    {
        await _client.LoadAsync("insert_job: gated job_type: b condition: v(GO) = \"yes\"");
        var declined = await Assert.ThrowsAsync<JobsException>(() => RunAsync("gated"));
        var later = await _client.SendAsync(new(EventType.ForceStartJob, "gated") { At = DateTimeOffset.UtcNow.AddDays(1) });
        var waiting = _client.WaitAsync(later, _limit.Token);

        await _cli.DoAsync("sendevent -E FORCE_STARTJOB -J gated -u");

        Assert.Contains("its condition is not met", declined.Message, StringComparison.Ordinal);
        Assert.Contains("cancelled", (await Assert.ThrowsAsync<JobsException>(() => waiting)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_job_that_deletes_itself_is_still_awaited_and_its_key_counts_once()
    {
        await _client.LoadAsync("insert_job: fleeting job_type: b auto_delete: 0");
        var request = new EventRequest(EventType.StartJob, "fleeting") { Key = "order-17" };

        var receipt = await _client.SendAsync(request);
        await Eventually.TrueAsync(async () => await _client.GetStatusAsync("fleeting") is null);

        Assert.Equal(Status.Success, (await _client.WaitAsync(receipt, _limit.Token)).Status);
        Assert.Equal(receipt.Id, (await _client.SendAsync(request)).Id);
    }

    [Fact]
    public async Task Following_goes_on_from_a_cursor_without_a_gap_or_a_repeat()
    {
        var start = await _client.GetCursorAsync();
        var first = Globals(start).FirstAsync();
        foreach (var value in "123") await _client.SendAsync(new(EventType.SetGlobal) { Global = "STEP", Value = $"{value}" });

        var rest = await Globals((await first).Cursor).Take(2).Select(entry => entry.Text).ToListAsync();

        Assert.Equal(["STEP=2", "STEP=3"], rest);
        Assert.Equal("3", await _client.GetGlobalAsync("STEP"));

        IAsyncEnumerable<HistoryEntry> Globals(long cursor) =>
            _client.FollowAsync(cursor, _limit.Token).Where(entry => entry.Type == EventType.SetGlobal);
    }

    [Fact]
    public async Task Bad_jil_is_in_the_result_and_other_refusals_throw()
    {
        var result = await _client.LoadAsync("insert_job: fine job_type: b\ninsert_job: fine job_type: b", "two.jil");

        Assert.Equal((false, 1), (result.Succeeded, result.Applied));
        Assert.StartsWith("two.jil:2:1: error", Assert.Single(result.Problems).ToString(), StringComparison.Ordinal);
        await Assert.ThrowsAsync<JobsException>(() => _client.SendAsync(new(EventType.StartJob, "nobody")));
        await Assert.ThrowsAsync<JobsException>(() => _client.SendAsync(new(EventType.ChangeStatus, "fine")));
    }

    [Fact]
    public async Task Only_a_database_out_of_reach_is_transient()
    {
        using var closed = new ClosedPort();

        Assert.True((await Assert.ThrowsAsync<JobsException>(
            () => JobsClient.ConnectAsync($"postgresql://x@{closed.Address}/x"))).IsTransient);
        Assert.False(
            (await Assert.ThrowsAsync<JobsException>(() => JobsClient.ConnectAsync(fixture.Server.Url, "NONE"))).IsTransient);
    }

    [Fact]
    public void A_heartbeat_moves_the_time_of_the_jobs_file_and_outside_a_job_does_nothing()
    {
        var file = _cli.WriteFile("beat", "");
        File.SetLastWriteTimeUtc(file, DateTime.UnixEpoch);

        Environment.SetEnvironmentVariable("TJOBS_HEARTBEAT", file);
        Assert.True(JobsClient.Heartbeat());
        Environment.SetEnvironmentVariable("TJOBS_HEARTBEAT", null);

        Assert.False(JobsClient.Heartbeat());
        Assert.NotEqual(DateTime.UnixEpoch, File.GetLastWriteTimeUtc(file));
    }

    [Fact]
    public void The_public_codes_are_the_engines()
    {
        Assert.Equal(Numbered<JobStatus>(), Numbered<Status>());
        Assert.Equal(Numbered<EventKind>(), Numbered<EventType>());

        static IEnumerable<string> Numbered<T>() where T : struct, Enum => Enum.GetValues<T>().Select(code => $"{code}={code:D}");
    }

    private async Task<JobRun> RunAsync(string job) =>
        await _client.WaitAsync(await _client.SendAsync(new(EventType.StartJob, job)), _limit.Token);
}
