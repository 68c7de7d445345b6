using System.Net;

namespace Temporal.Jobs.Sandbox.Tests;

/// <summary>What only the Sandbox does. These tests ignore <c>TEMPORAL_ADDRESS</c>.</summary>
public sealed class SandboxServerTests
{
    [Fact]
    public async Task A_worker_and_a_client_survive_an_empty_restart_on_the_same_port()
    {
        await using var first = await SandboxServer.StartAsync();
        var client = await Clients.ConnectAsync(first.Address, "any name");
        await Samples.RunWorkerAsync(client, "queue", async () =>
        {
            var before = await client.StartWorkflowAsync((Inbox inbox) => inbox.RunAsync(), new("id", "queue"));
            await before.QueryAsync(inbox => inbox.Words);
            await first.DisposeAsync();
            await using var second = await SandboxServer.StartAsync(PortOf(first));

            Assert.Equal(Code.NotFound, (await Assert.ThrowsAsync<RpcException>(() => before.DescribeAsync())).Code);
            Assert.Equal("True local 3", await client.ExecuteWorkflowAsync((Tour tour) => tour.RunAsync(), new("id", "queue")));
        });
    }

    [Fact]
    public async Task Disposal_ends_the_long_polls_that_are_open()
    {
        var server = await SandboxServer.StartAsync();
        var manual = new ManualWorker(await Clients.ConnectAsync(server.Address), "queue");
        var poll = manual.PollActivityAsync();
        await manual.IsPolledAsync(TaskQueueType.Activity);

        await server.DisposeAsync();
        Assert.Equal(Code.Unavailable, (await Assert.ThrowsAsync<RpcException>(() => poll)).Code);
    }

    [Fact]
    public async Task It_listens_on_loopback_and_refuses_a_port_in_use()
    {
        await using var server = await SandboxServer.StartAsync();

        Assert.StartsWith("127.0.0.1:", server.Address, StringComparison.Ordinal);
        await Assert.ThrowsAsync<IOException>(() => SandboxServer.StartAsync(PortOf(server)));
    }

    [Fact]
    public async Task What_it_does_not_know_is_unimplemented()
    {
        await using var server = await SandboxServer.StartAsync();
        var client = await Clients.ConnectAsync(server.Address);
        Func<Task>[] calls =
        [
            () => client.GetScheduleHandle("id").DescribeAsync(),
            () => client.StartWorkflowAsync("Manual", [], new("id", "queue") { CronSchedule = "* * * * *" }),
            () => client.ListWorkflowsAsync("WorkflowId = 'a' OR WorkflowId = 'b'").ToListAsync().AsTask(),
        ];

        await Assert.AllAsync(
            calls, async call => Assert.Equal(Code.Unimplemented, (await Assert.ThrowsAsync<RpcException>(call)).Code));
    }

    [Fact]
    public async Task The_runs_that_closed_first_are_forgotten_and_open_ones_never()
    {
        await using var server = await SandboxServer.StartAsync();
        var client = await Clients.ConnectAsync(server.Address);
        var megabyte = new string('x', 1024 * 1024);
        await client.StartWorkflowAsync("Manual", [megabyte], new("open", "queue"));
        for (var i = 0; i < 70; i++)
            await (await client.StartWorkflowAsync("Manual", [megabyte], new($"closed-{i}", "queue"))).TerminateAsync();

        var kept = await client.ListWorkflowsAsync("").Select(run => run.Id).ToListAsync();
        Assert.Equal(["open", .. Enumerable.Range(7, 63).Reverse().Select(i => $"closed-{i}")], kept);
    }

    private static int PortOf(SandboxServer server) => IPEndPoint.Parse(server.Address).Port;
}
