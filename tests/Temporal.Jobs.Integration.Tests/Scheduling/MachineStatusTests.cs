using Serilog.Core;
using Temporal.Jobs.Agent;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Hosting.Metrics;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Scheduler.Services.Agents;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Workflows.Trust;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class MachineStatusTests
{
    [Fact]
    public async Task A_dead_agent_is_noticed_though_no_job_needs_it_and_so_is_its_return()
    {
        await using var live = await CreateAsync();
        live.Configure(settings => settings with { AgentPatienceSeconds = 3 });
        await live.StartSchedulerAsync();
        var (agent, heartbeat) = (live.StartAgent(), Heartbeat(live));
        var beating = Run(heartbeat);
        await Eventually.TrueAsync(() => heartbeat.IsRegistered);
        Assert.Equal(MachineStatus.Online, StatusOf(live));

        await Task.WhenAll(agent.StopAsync(), beating.StopAsync());
        Assert.Equal("m1", (await live.AlarmAsync(Alarm.MachineUnavailable, "Missing")).Machine);
        Assert.Equal(MachineStatus.Missing, StatusOf(live));

        live.StartAgent();
        await Eventually.TrueAsync(() => StatusOf(live) == MachineStatus.Online);
    }

    [Fact]
    public async Task An_agent_that_sends_no_heartbeats_is_found_by_its_polls()
    {
        await using var live = await CreateAsync();
        live.Configure(settings => settings with { AgentPatienceSeconds = 3 });
        await live.LoadAsync("insert_machine: m1\ninsert_machine: m2\n");
        live.Execute("""insert into machine_state values ('m2', '{"store": "gone", "read_at": "2020-01-01T00:00:00Z"}')""");
        live.StartAgent();
        await Eventually.TrueAsync(
            async () => (await AgentPollers.ListAsync(live.Temporal, live.Name, "m1", default)).Count > 0);
        await live.StartSchedulerAsync();

        await Eventually.TrueAsync(() => StatusOf(live) == MachineStatus.Online);
        await live.AlarmAsync(Alarm.MachineUnavailable, "The agent for m2 does not answer");
    }

    [Fact]
    public async Task An_agent_with_another_instances_key_is_told_so_and_not_registered()
    {
        await using var live = await CreateAsync();
        await live.StartSchedulerAsync();
        var stranger = SigningKey.Create();
        await using var tjobs = new TestInstance();
        (tjobs.Variables["AUTOSERV"], tjobs.Variables["TEMPORAL_ADDRESS"]) =
            (live.Name, live.Temporal.Connection.Options.TargetHost);
        tjobs.Variables["TJOBS_INSTANCE_KEY"] = AgentKey.Of(stranger.Public, stranger.ToPem()).Text;

        await tjobs.Start("agent", "--machine", "m1").LogsAsync("does not trust this agent for m1");

        Assert.Empty(live.Database.Read(MachineQueries.Summaries));
    }

    [Fact]
    public async Task An_agent_is_not_ready_until_a_scheduler_knows_it()
    {
        await using var live = await CreateAsync();
        await using var tjobs = new TestInstance();
        var address = live.Temporal.Connection.Options.TargetHost;
        (tjobs.Variables["AUTOSERV"], tjobs.Variables["TEMPORAL_ADDRESS"]) = (live.Name, address);
        tjobs.Variables["TJOBS_INSTANCE_KEY"] = InstanceKeys.ForAgents(live.Database)[0].Text;
        var metrics = MetricsTests.FreeAddress();
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        var readiness = new Uri($"http://{metrics}/readyz");

        await tjobs.Start("agent", "--machine", "m1", "--metrics", $"{metrics}")
            .LogsAsync($"serves instance {live.Name} at {address}, namespace default");
        using var early = await http.GetAsync(readiness);
        Assert.Equal(
            (false, "temporal: ok\nscheduler: none knows this agent\n"),
            (early.IsSuccessStatusCode, await early.Content.ReadAsStringAsync()));

        await live.StartSchedulerAsync();
        await Eventually.TrueAsync(async () => (await http.GetAsync(readiness)).IsSuccessStatusCode);
    }

    private static MachineStatus? StatusOf(LiveInstance live) =>
        live.Database.Read(MachineQueries.Summaries).Find(machine => machine.Name == "m1")?.Status;

    private static AgentHeartbeat Heartbeat(LiveInstance live) => new(
        live.Temporal,
        new()
        {
            Instance = live.Name,
            Machines = ["m1"],
            Folder = live.PathOf("agent-m1"),
            InstanceKeys = InstanceKeys.ForAgents(live.Database),
        },
        "m1", Logger.None)
    { Interval = TimeSpan.FromSeconds(3) };

    private static RunningWorker Run(AgentHeartbeat heartbeat) =>
        new(async stop => await heartbeat.RunAsync(stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing));
}
