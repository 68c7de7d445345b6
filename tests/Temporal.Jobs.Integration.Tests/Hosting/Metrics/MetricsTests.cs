using System.Globalization;
using System.Net;
using System.Net.Sockets;
using NodaTime;
using Temporal.Jobs.Cli.Hosting.Metrics;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Sandbox;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Hosting.Metrics;

public sealed class MetricsTests : IDisposable
{
    private readonly HttpClient _http = new(new SocketsHttpHandler { UseProxy = false });
    private readonly IPEndPoint _address = FreeAddress();

    public void Dispose() => _http.Dispose();

    [Fact]
    public async Task Metrics_show_a_backlog_and_then_the_runs_and_alarms_that_came_of_it()
    {
        await using var live = await CreateAsync();
        await live.LoadAsync(Command("good") + Command("bad", "n_retrys: 1", "false") + Command("idle"));
        await using var server = await ServeAsync(live);
        live.Send(EventKind.StartJob, "good");
        live.Send(EventKind.StartJob, "bad");
        live.Send(new SentEvent(EventKind.StartJob) { Job = "idle" }, Instant.FromUtc(2999, 1, 1, 0, 0));
        live.Database.Use(sql => sql.Execute("update sent_event set due_at = due_at - interval '1 hour'"));

        var waiting = await ScrapeAsync(live.Name);
        await live.StartSchedulerAsync();
        live.StartAgent();
        await live.ReachesAsync("good", JobStatus.Success);
        await live.ReachesAsync("bad", JobStatus.Failure);
        await ScrapeAsync(live.Name);
        var done = await ScrapeAsync(live.Name);

        Assert.InRange(waiting["tjobs_event_lag_seconds"], 3600, 7200);
        Assert.Equal((2, 1, 0), (waiting["tjobs_events_due"], waiting["tjobs_events_future"], waiting["tjobs_schedulers"]));
        Assert.Equal((0, 0, 1), (done["tjobs_event_lag_seconds"], done["tjobs_events_due"], done["tjobs_schedulers"]));
        Assert.Equal((3, 1, 1), (waiting["tjobs_jobs INACTIVE"], done["tjobs_jobs INACTIVE"], done["tjobs_jobs FAILURE"]));
        Assert.Equal((1, 1), (done["tjobs_runs_total SUCCESS"], done["tjobs_runs_total FAILURE"]));
        Assert.Equal((0, 1), (waiting["tjobs_alarms_raised_total JOBFAILURE"], done["tjobs_alarms_raised_total JOBFAILURE"]));
        Assert.Equal(live.Alarms().Count, done["tjobs_alarms OPEN"]);
    }

    [Fact]
    public async Task A_worker_without_its_services_is_alive_but_not_ready_and_shows_no_stale_figure()
    {
        await using var temporal = await SandboxServer.StartAsync();
        await using var live = await CreateAsync(temporal: temporal.Address);
        await using var server = await ServeAsync(live);
        await Eventually.EqualAsync((HttpStatusCode.OK, "temporal: ok\ndatabase: ok\n"), () => GetAsync("readyz"));

        await temporal.DisposeAsync();
        await live.Server.ScalarAsync($"alter schema {live.Database.Schema} rename to gone");

        Assert.Equal(
            (HttpStatusCode.ServiceUnavailable, "temporal: unreachable\ndatabase: unreachable\n"), await GetAsync("readyz"));
        Assert.Equal((HttpStatusCode.OK, "ok\n"), await GetAsync("healthz"));
        var metrics = await ScrapeAsync(live.Name);
        Assert.Equal((0, 0), (metrics["tjobs_reachable database"], metrics["tjobs_reachable temporal"]));
        Assert.DoesNotContain("tjobs_events_due", metrics);
    }

    [Fact]
    public async Task A_bare_port_is_served_on_loopback_and_a_taken_or_bad_one_is_told_in_one_line()
    {
        await using var tjobs = await TestInstance.StartAsync("--no-agent", "--metrics", $"{_address.Port}");

        await Eventually.PassesAsync(async () => Assert.Equal(1, (await ScrapeAsync(tjobs.Name))["tjobs_reachable database"]));
        var listeners = System.Net.NetworkInformation.IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners();
        Assert.Equal([_address], listeners.Where(listener => listener.Port == _address.Port));
        Assert.Contains(
            $"cannot serve metrics at {_address}", (await tjobs.RunAsync("agent", "--metrics", $"{_address}")).FailedInOneLine());
        Assert.Contains("--metrics takes a port", (await tjobs.RunAsync("scheduler", "--metrics", "70000")).FailedInOneLine());
    }

    internal static IPEndPoint FreeAddress()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return (IPEndPoint)listener.LocalEndpoint;
    }

    private Task<IAsyncDisposable?> ServeAsync(LiveInstance live) =>
        MetricsServer.StartAsync(_address, () => new(live.Name, live.Temporal, live.Database));

    private async Task<(HttpStatusCode Status, string Text)> GetAsync(string path)
    {
        using var response = await _http.GetAsync(new Uri($"http://{_address}/{path}"));
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    /// <summary>By name and, after a blank, the value of the label other than the instance's.</summary>
    private async Task<Dictionary<string, double>> ScrapeAsync(string instance) => (await GetAsync("metrics")).Text.Split('\n')
        .Where(line => line.StartsWith("tjobs_", StringComparison.Ordinal))
        .ToDictionary(
            line =>
                $"{line.Split('{')[0]} {line.Replace($"autoserv=\"{instance}\"", "").Split('"').ElementAtOrDefault(1)}".Trim(),
            line => double.Parse(line.Split(' ')[^1], CultureInfo.InvariantCulture));
}
