using System.Text.Json;
using Serilog.Core;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Sandbox;
using Temporal.Jobs.Scheduler.Services;
using Temporalio.Api.Enums.V1;
using Temporalio.Api.Sdk.V1;
using Temporalio.Client;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

/// <summary>What an engineer sees in Temporal's UI, and an application in a query.</summary>
public sealed class TemporalViewTests
{
    private static readonly string Estate = Box("day")
        + Command("a", "box_name: day")
        + Command("b", "box_name: day\ncondition: s(a)\nterm_run_time: 30", "AWAIT go; exit 1")
        + Command("c", "box_name: day\ncondition: d(b)");

    [Fact]
    public async Task A_running_box_shows_its_members_in_a_query_and_in_its_details()
    {
        await using var live = await StartAsync(Estate);
        live.Send(EventKind.StartJob, "day");
        await live.ReachesAsync("b", JobStatus.Running);
        live.Send(EventKind.OnHold, "c");

        await Eventually.EqualAsync(
            """{"job":"day","run":1,"status":"RUNNING","members":["""
            + """{"job":"a","status":"SUCCESS"},{"job":"b","status":"RUNNING"},{"job":"c","status":"ON_HOLD"}]}""",
            async () => (await live.Workflow("day").QueryAsync<JsonElement>("state", [])).GetRawText());
        var metadata = await live.Workflow("day").QueryAsync<WorkflowMetadata>("__temporal_workflow_metadata", []);
        var timers = (await live.Workflow("day").FetchHistoryAsync()).Events
            .Where(line => line.EventType == EventType.TimerStarted);

        Assert.Contains("| `b` | RUNNING |\n| `c` | ON_HOLD |", metadata.CurrentDetails, StringComparison.Ordinal);
        Assert.Contains("\"b: term_run_time\"", timers.Select(line => line.UserMetadata.Summary.Data.ToStringUtf8()));
    }

    [Fact]
    public async Task A_run_is_found_by_job_box_number_and_status()
    {
        await using var live = await CreateAsync();
        await Eventually.TrueAsync(async () => await UsableAsync(live.Temporal));
        await live.StartSchedulerAsync();
        live.StartAgent();
        await live.LoadAsync(Estate + Command("other"));
        live.Open("go");
        live.Send(EventKind.StartJob, "other");
        live.Send(EventKind.StartJob, "day");
        await live.IdleAsync();

        foreach (var filter in new[] { "AutoSysJob = 'b'", "AutoSysBox = 'day'", "AutoSysRun = 2", "AutoSysStatus = 'FAILURE'" })
        {
            await Eventually.PassesAsync(async () =>
            {
                var found = await live.Temporal.ListWorkflowsAsync($"AutoSysInstance = '{live.Name}' AND {filter}").ToListAsync();
                Assert.Equal([$"{live.Name}/job/day"], found.Select(execution => execution.Id).Distinct());
            });
        }
    }

    [Fact]
    public async Task Jobs_run_where_the_namespace_refuses_the_search_attributes()
    {
        // Always a Sandbox: this uses up a namespace's room for keyword attributes.
        await using var sandbox = await SandboxServer.StartAsync();
        await using var live = await CreateAsync(temporal: sandbox.Address);
        await live.Temporal.OperatorService.AddSearchAttributesAsync(new()
        {
            Namespace = "default",
            SearchAttributes = { Enumerable.Range(0, 10).ToDictionary(n => $"Taken{n}", _ => IndexedValueType.Keyword) },
        });
        await live.StartSchedulerAsync();
        live.StartAgent();
        await live.LoadAsync(Command("a"));

        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Success);

        Assert.Equal("a run 1: SUCCESS", await live.Workflow("a").GetResultAsync<string>());
        Assert.False(await UsableAsync(live.Temporal));
    }

    private static async Task<bool> UsableAsync(ITemporalClient client)
    {
        var attributes = new SearchAttributes(client, Logger.None);
        await attributes.CheckAsync(default);
        return attributes.AreUsable;
    }
}
