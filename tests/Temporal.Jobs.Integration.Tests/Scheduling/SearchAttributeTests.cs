using Serilog.Core;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Sandbox;
using Temporal.Jobs.Scheduler.Services;
using Temporalio.Api.Enums.V1;
using Temporalio.Client;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

/// <summary>On a Sandbox of their own, since a shared server's namespace must keep its attributes.</summary>
public sealed class SearchAttributeTests
{
    private static readonly string Estate = Box("day") + Command("pay", "box_name: day") + Command("post", "box_name: day");

    [Fact]
    public async Task An_attribute_of_the_wrong_type_has_an_alarm_and_stops_no_box()
    {
        await using var temporal = await SandboxServer.StartAsync();
        await using var live = await CreateAsync(temporal: temporal.Address);
        await live.Temporal.OperatorService.AddSearchAttributesAsync(
            new() { Namespace = "default", SearchAttributes = { ["AutoSysJob"] = IndexedValueType.Keyword } });
        await live.LoadAsync(Estate);
        var scheduler = await live.StartSchedulerAsync();
        var agent = live.StartAgent();
        live.Send(EventKind.StartJob, "day");

        await live.ReachesAsync("day", JobStatus.Success);
        await live.AlarmAsync(Alarm.EventHandlerError, "AutoSysJob as Keyword, and it must be KeywordList");
        await Task.WhenAll(scheduler.StopAsync(), agent.StopAsync());
    }

    [Fact]
    public async Task Attributes_that_go_wrong_between_two_checks_stop_no_box()
    {
        await using var first = await SandboxServer.StartAsync();
        await using var live = await CreateAsync(temporal: first.Address);
        live.Options = live.Options with { SweepInterval = TimeSpan.FromHours(1) };
        await live.LoadAsync(Estate);
        var scheduler = await live.StartSchedulerAsync();
        live.Send(new SentEvent(EventKind.Comment) { Comment = "the scheduler has made its checks" });
        await live.IdleAsync();

        // The namespace comes back without its attributes, and the scheduler still assumes that they exist.
        await first.DisposeAsync();
        await using var second = await SandboxServer.StartAsync(new Uri($"tcp://{first.Address}").Port);
        var agent = live.StartAgent();
        live.Send(EventKind.StartJob, "day");

        await live.ReachesAsync("day", JobStatus.Success);
        await live.AlarmAsync(Alarm.EventHandlerError, "Runs get no search attributes", "no mapping");
        await Task.WhenAll(scheduler.StopAsync(), agent.StopAsync());
    }

    [Fact]
    public async Task Only_the_execution_whose_step_is_repeated_goes_without_attributes()
    {
        await using var temporal = await SandboxServer.StartAsync();
        var attributes = new SearchAttributes(await TemporalClient.ConnectAsync(new(temporal.Address)), Logger.None);

        Assert.True(attributes.MayBeSetBy("id", "run", "1", attempt: 1));
        Assert.True(attributes.MayBeSetBy("id", "run", "1", attempt: 2));
        Assert.False(attributes.MayBeSetBy("id", "run", "1", attempt: 1));
        Assert.True(attributes.MayBeSetBy("id", "other", "1", attempt: 1));
    }
}
