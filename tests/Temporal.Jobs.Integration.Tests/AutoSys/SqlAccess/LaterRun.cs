using Temporal.Jobs.Cli.Hosting.Lifecycle;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporalio.Client;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.SqlAccess;

/// <summary>An instance of release 12, with a scheduler in its home, whose box <c>nightly</c> has run and failed.</summary>
public sealed class LaterRun : InstanceFixture
{
    private RunningWorker _scheduler = null!;

    internal string EventLog => Path.Combine(Cli.Home.AutoUserFolder, "out", $"event_demon.{Live.Name}");

    public override async Task InitializeAsync()
    {
        await base.InitializeAsync();
        Live.Configure(settings => settings with { Release = AutoSysRelease.R12, TimeZone = "Asia/Kolkata" });
        var client = await TemporalClient.ConnectAsync(new(Live.Temporal.Connection.Options.TargetHost!));
        var ready = new TaskCompletionSource();
        _scheduler = new(stop =>
            new LocalScheduler(Cli.Home, Live.Options).RunAsync(client, Live.Database, Log, ready.SetResult, stop));
        await await Task.WhenAny(ready.Task, _scheduler.Finished);
        Live.StartAgent();
        await Live.LoadAsync(
            "insert_machine: pool\ntype: v\nmachine: m1\nmachine: away\ninsert_resource: seats\nres_type: R\namount: 3\n"
            + Box("nightly")
            + Command("one", $"box_name: nightly\nresources: (seats,QUANTITY=2)\nstd_out_file: {Live.PathOf("one.out")}", "true")
            + Command(
                "load",
                "box_name: nightly\ncondition: s(one)\nservice_desk: 1\nsvcdesk_pri: 2\nsvcdesk_attr: team=pay", "exit 3"));
        await Live.RunJobAsync("nightly", until: JobStatus.Failure);
    }

    public override async Task DisposeAsync()
    {
        await _scheduler.StopAsync();
        await base.DisposeAsync();
    }
}
