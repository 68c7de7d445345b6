using Temporalio.Activities;
using Temporalio.Common;
using Temporalio.Worker;
using Temporalio.Workflows;

namespace Temporal.Jobs.Sandbox.Tests.Support;

internal static class Samples
{
    public static readonly SearchAttributeKey<string> Colour = SearchAttributeKey.CreateKeyword("ContractColour");

    [Activity]
    public static string Echo(string text) => text;

    [Activity]
    public static int Flaky()
    {
        var context = ActivityExecutionContext.Current;
        return context.Info.Attempt < 3 ? throw new InvalidOperationException("not yet") : context.Info.Attempt;
    }

    /// <summary>Lasts until its workflow has had to ask for a new workflow task.</summary>
    [Activity]
    public static Task OutlastTaskAsync()
    {
        var context = ActivityExecutionContext.Current;
        return context.TemporalClient.GetWorkflowHandle(context.Info.WorkflowId!)
            .FetchHistoryEventsAsync(new() { WaitNewEvent = true })
            .AnyAsync(e => e.EventType == WorkflowTaskCompleted).AsTask();
    }

    public static async Task RunWorkerAsync(TemporalClient client, string queue, Func<Task> test, int cache = 100)
    {
        var options = new TemporalWorkerOptions(queue) { MaxCachedWorkflows = cache }
            .AddWorkflow<Tour>().AddWorkflow<Inbox>().AddWorkflow<SlowStep>().AddAllActivities(typeof(Samples), null);
        using var worker = new TemporalWorker(client, options);
        await worker.ExecuteAsync(() => test().WaitAsync(Eventually.WaitLimit));
    }
}

/// <summary>Uses each kind of command once.</summary>
[Workflow]
internal sealed class Tour
{
    [WorkflowRun]
    public async Task<string> RunAsync()
    {
        var minute = TimeSpan.FromMinutes(1);
        var patched = Workflow.Patched("tour");
        var local = await Workflow.ExecuteLocalActivityAsync(() => Samples.Echo("local"), new() { StartToCloseTimeout = minute });
        using var cancellation = new CancellationTokenSource();
        _ = Workflow.DelayAsync(TimeSpan.FromDays(400), cancellation.Token);
        await Workflow.DelayWithOptionsAsync(new(TimeSpan.FromMilliseconds(1), summary: "a moment"));
#pragma warning disable CA1849 // CancelAsync would leave the workflow's scheduler.
        cancellation.Cancel();
#pragma warning restore CA1849
        Workflow.UpsertMemo(MemoUpdate.ValueSet("stage", "late"), MemoUpdate.ValueUnset("gone"));
        var attempts = await Workflow.ExecuteActivityAsync(() => Samples.Flaky(), new()
        {
            StartToCloseTimeout = minute,
            Summary = "payroll",
            RetryPolicy = new() { InitialInterval = TimeSpan.FromMilliseconds(1) },
        });
        return $"{patched} {local} {attempts}";
    }
}

[Workflow]
internal sealed class SlowStep
{
    [WorkflowRun]
    public Task RunAsync() =>
        Workflow.ExecuteLocalActivityAsync(
            () => Samples.OutlastTaskAsync(), new() { StartToCloseTimeout = Eventually.WaitLimit });
}

/// <summary>Collects words, and obeys some of them.</summary>
[Workflow]
internal sealed class Inbox
{
    private readonly List<string> _words = [];

    [WorkflowQuery]
    public string Words => string.Join(' ', _words);

    [WorkflowRun]
    public async Task<string> RunAsync()
    {
        Workflow.CurrentDetails = "waiting";
        await Workflow.WaitConditionAsync(() => _words.Exists(word => word is "done" or "fail" or "again"));
        if (_words.Contains("again"))
            throw Workflow.CreateContinueAsNewException((Inbox next) => next.RunAsync());
        return _words.Contains("fail") ? throw new ApplicationFailureException("told to fail") : Words;
    }

    [WorkflowSignal]
    public async Task SayAsync(string word)
    {
        _words.Add(word);
        if (word is "red" or "plain")
            Workflow.UpsertTypedSearchAttributes(word == "red" ? Samples.Colour.ValueSet(word) : Samples.Colour.ValueUnset());
        if (word == "unregistered")
            Workflow.UpsertTypedSearchAttributes(SearchAttributeKey.CreateKeyword("ContractUnregistered").ValueSet(word));
    }
}
