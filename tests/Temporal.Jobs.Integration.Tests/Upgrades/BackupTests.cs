using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Upgrades;

/// <summary>The backup is taken while <c>a</c> runs. At the restore <c>b</c> runs, and its workflow is still open.</summary>
public sealed class BackupTests
{
    private static readonly string Estate = Box("day")
        + Command("a", "box_name: day\nmax_exit_success: 5", "MARK; AWAIT go; exit 5")
        + Command("b", "box_name: day\ncondition: s(a)", "MARK; AWAIT end")
        + Command("c", "box_name: day\ncondition: v(NEVER) = \"1\"", "MARK; AWAIT last; exit 3");

    [Fact]
    public async Task A_restore_collects_the_try_that_was_running_and_auto_hold_keeps_later_jobs_from_running_again()
    {
        await using var live = await RestoredAsync();
        live.Configure(settings => settings with { GlobalAutoHold = true });

        await live.StartSchedulerAsync();
        await live.ReachesAsync("b", JobStatus.OnHold);

        Assert.Equal((JobStatus.Success, 5), (live.Job("a").Status, live.Job("a").State.ExitCode));
        Assert.Equal(["a", "b"], live.Marks);
    }

    [Fact]
    public async Task The_end_of_a_try_that_the_backup_never_knew_is_not_taken_for_that_of_another()
    {
        await using var live = await RestoredAsync();
        live.Configure(settings => settings with { GlobalAutoHold = true });
        live.Send(EventKind.ForceStartJob, "c");
        await live.StartSchedulerAsync();
        await live.EventsAppliedAsync();

        live.Open("end");
        live.Open("last");
        await Eventually.TrueAsync(() => !live.Job("c").IsBusy);

        Assert.Equal((JobStatus.Failure, 3), (live.Job("c").Status, live.Job("c").State.ExitCode));
        Assert.Equal(["a", "b", "c"], live.Marks);
    }

    private static async Task<LiveInstance> RestoredAsync()
    {
        var live = await CreateAsync();
        var scheduler = await live.StartSchedulerAsync();
        live.StartAgent();
        await live.LoadAsync(Estate);
        live.Send(EventKind.StartJob, "day");
        await live.ReachesAsync("a", JobStatus.Running);
        var backup = await Dumps.TakeAsync(live);
        live.Open("go");
        await live.ReachesAsync("b", JobStatus.Running);
        await Eventually.TrueAsync(() => live.Marks.Length == 2);

        await scheduler.StopAsync();
        await Dumps.RestoreAsync(live, backup);
        return live;
    }
}
