using Temporalio.Api.History.V1;
using Temporalio.Common;
using Temporalio.Worker;

namespace Temporal.Jobs.Sandbox.Tests.Support;

/// <summary>A test of what both servers must do. It runs on a Sandbox of its own, or on <c>TEMPORAL_ADDRESS</c> if set.</summary>
public abstract class ContractTest : IAsyncLifetime
{
    private SandboxServer? _sandbox;

    /// <summary>This test's workflow id and task queue.</summary>
    protected string Id { get; } = $"contract-{Guid.NewGuid():N}";

    protected TemporalClient Client { get; private set; } = null!;

    protected WorkflowHandle Handle => Client.GetWorkflowHandle(Id);

    private protected ManualWorker Manual => new(Client, Id);

    public async Task InitializeAsync()
    {
        var address = Environment.GetEnvironmentVariable("TEMPORAL_ADDRESS");
        _sandbox = string.IsNullOrEmpty(address) ? await SandboxServer.StartAsync() : null;
        Client = await Clients.ConnectAsync(_sandbox?.Address ?? address!);
    }

    public async Task DisposeAsync()
    {
        if (_sandbox is not null)
        {
            await _sandbox.DisposeAsync();
            return;
        }

        // A shared server keeps whatever a test leaves running.
        try
        {
            await Handle.TerminateAsync("The test is over.");
        }
        catch (RpcException gone) when (gone.Code == Code.NotFound)
        {
        }
    }

    protected static async Task AssertRefusedAsync(Code code, Func<Task> call) =>
        Assert.Equal(code, (await Assert.ThrowsAsync<RpcException>(call)).Code);

    protected Task<WorkflowHandle> StartAsync(string workflow = "Manual", params object?[] arguments) =>
        Client.StartWorkflowAsync(workflow, arguments, new(Id, Id));

    protected Task WithWorkerAsync(Func<Task> test, int cache = 100) => Samples.RunWorkerAsync(Client, Id, test, cache);

    protected async Task<IReadOnlyList<HistoryEvent>> EventsAsync() => [.. (await Handle.FetchHistoryAsync()).Events];

    protected async Task<IEnumerable<EventType>> EventTypesAsync() => (await EventsAsync()).Select(e => e.EventType);

    protected async Task<HistoryEvent> EventAsync(EventType type) =>
        await Handle.FetchHistoryEventsAsync(new() { WaitNewEvent = true })
            .FirstAsync(e => e.EventType == type).AsTask().WaitAsync(Eventually.WaitLimit);

    protected static Task ReplayAsync(WorkflowHistory history) =>
        new WorkflowReplayer(new WorkflowReplayerOptions().AddWorkflow<Tour>().AddWorkflow<Inbox>()).ReplayWorkflowAsync(history);
}
