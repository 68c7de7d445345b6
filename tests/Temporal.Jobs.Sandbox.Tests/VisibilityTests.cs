using Temporalio.Api.WorkflowService.V1;

namespace Temporal.Jobs.Sandbox.Tests;

public sealed class VisibilityTests : ContractTest
{
    [Fact]
    public Task Runs_are_found_by_built_in_and_custom_attributes() => WithWorkerAsync(async () =>
    {
        await RegisterAsync(IndexedValueType.Keyword, Samples.Colour.Name);
        await RegisterAsync(IndexedValueType.Keyword, Samples.Colour.Name);
        var listed = await Client.OperatorService.ListSearchAttributesAsync(new() { Namespace = ManualWorker.Namespace });
        Assert.Equal(IndexedValueType.Keyword, listed.CustomAttributes[Samples.Colour.Name]);
        // A real server takes some seconds to accept an attribute that it has registered.
        await Eventually.TrueAsync(async () => await Record.ExceptionAsync(() => ListAsync("ContractColour = 'none'")) is null);
        var closed = await StartAsync(nameof(Inbox));
        await closed.TerminateAsync();
        var open = await StartAsync(nameof(Inbox));
        await open.SignalAsync("Say", ["red"]);

        await ListsAsync($"TaskQueue = \"{Id}\" and WorkflowType='Inbox'", open, closed);
        await ListsAsync($"WorkflowId = '{Id}' AND ExecutionStatus = 'Terminated'", closed);
        await ListsAsync($"WorkflowId = '{Id}' AND `ContractColour` = 'red'", open);
        Assert.Equal("red", (await open.DescribeAsync()).TypedSearchAttributes.Get(Samples.Colour));
        await open.SignalAsync("Say", ["plain"]);
        await ListsAsync($"WorkflowId = '{Id}' AND ContractColour = 'red'");
    });

    [Fact]
    public Task An_upsert_of_an_unregistered_attribute_fails_the_task() => WithWorkerAsync(async () =>
    {
        await (await StartAsync(nameof(Inbox))).SignalAsync("Say", ["unregistered"]);

        var failed = (await EventAsync(WorkflowTaskFailed)).WorkflowTaskFailedEventAttributes;
        Assert.Equal(WorkflowTaskFailedCause.BadSearchAttributes, failed.Cause);
    });

    [Fact]
    public Task A_filter_on_an_unregistered_attribute_is_refused() =>
        AssertRefusedAsync(Code.InvalidArgument, () => ListAsync("ContractUnregistered = 'x'"));

    [Fact]
    public Task A_namespace_holds_only_three_attributes_of_a_type_other_than_keyword() => AssertRefusedAsync(
        Code.InvalidArgument, () => RegisterAsync(IndexedValueType.Double, "ContractA", "ContractB", "ContractC", "ContractD"));

    private async Task RegisterAsync(IndexedValueType type, params string[] names) =>
        await Client.OperatorService.AddSearchAttributesAsync(
            new() { Namespace = ManualWorker.Namespace, SearchAttributes = { names.ToDictionary(name => name, _ => type) } });

    /// <summary>Waits, because a real server lists a change a moment after it.</summary>
    private Task ListsAsync(string query, params WorkflowHandle[] expected) =>
        Eventually.TrueAsync(async () => (await ListAsync(query)).SequenceEqual(expected.Select(run => run.ResultRunId)));

    private async Task<List<string>> ListAsync(string query)
    {
        var request = new ListWorkflowExecutionsRequest { Namespace = ManualWorker.Namespace, Query = query, PageSize = 1 };
        var runIds = new List<string>();
        do
        {
            var page = await Client.WorkflowService.ListWorkflowExecutionsAsync(request, new() { Retry = true });
            runIds.AddRange(page.Executions.Select(run => run.Execution.RunId));
            request.NextPageToken = page.NextPageToken;
        }
        while (!request.NextPageToken.IsEmpty);
        return runIds;
    }
}
