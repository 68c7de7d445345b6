using Npgsql;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class OtherInstanceTests
{
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task A_job_follows_one_in_another_instance(bool sharesDatabase)
    {
        await using var there = await StartAsync(Command("feed"));
        await using var here = await FollowerOfAsync(there, sharesDatabase);
        await here.LoadAsync(Command("report", $"condition: s(feed^{there.Name})"));

        there.Send(EventKind.StartJob, "feed");
        await here.ReachesAsync("report", JobStatus.Success);

        Assert.Equal(["report"], here.Marks);
        Assert.Empty(here.Alarms());
    }

    [Fact]
    public async Task An_old_success_there_counts_but_does_not_trigger()
    {
        await using var there = await StartAsync(Command("feed"));
        there.Send(EventKind.StartJob, "feed");
        await there.ReachesAsync("feed", JobStatus.Success);
        await using var here = await FollowerOfAsync(there, sharesDatabase: true);

        await here.LoadAsync(Command("report", $"condition: s(feed^{there.Name})"));
        await Eventually.TrueAsync(() => here.Count("external_job") == 1);
        Assert.Equal(JobStatus.Inactive, here.Job("report").Status);

        here.Send(EventKind.StartJob, "report");
        await here.ReachesAsync("report", JobStatus.Success);
    }

    [Fact]
    public async Task An_unreachable_instance_raises_one_alarm_and_is_caught_up_with_afterwards()
    {
        await using var there = await StartAsync(Command("feed"));
        var role = $"follower_{Guid.NewGuid():N}";
        await there.Server.ScalarAsync($"create role {role} password 'secret' nologin in role pg_read_all_data");
        await using var here = await CreateAsync();
        var address = new NpgsqlConnectionStringBuilder(there.Server.ConnectionString) { Username = role, Password = "secret" };
        here.Options =
            here.Options with { Instances = new Dictionary<string, string> { [there.Name] = address.ConnectionString } };
        await here.StartSchedulerAsync();
        await here.StartSchedulerAsync();
        here.StartAgent();
        await here.LoadAsync(Command("report", $"condition: s(feed^{there.Name})"));
        await Eventually.TrueAsync(() => here.Alarms().Count > 0);

        there.Send(new SentEvent(EventKind.ChangeStatus) { Job = "feed", Status = JobStatus.Success });
        there.Send(new SentEvent(EventKind.ChangeStatus) { Job = "feed", Status = JobStatus.Inactive });
        await there.IdleAsync();
        await there.Server.ScalarAsync($"alter role {role} login");
        await here.ReachesAsync("report", JobStatus.Success);

        Assert.Equal(["report"], here.Marks);
        Assert.Equal([Alarm.InstanceUnavailable], here.Alarms());
    }

    private static async Task<LiveInstance> FollowerOfAsync(LiveInstance there, bool sharesDatabase)
    {
        var here = await CreateAsync(sharesDatabase ? there.Server : null);
        if (!sharesDatabase)
            here.Options = here.Options with { Instances = new Dictionary<string, string> { [there.Name] = there.Server.Url } };
        await here.StartSchedulerAsync();
        here.StartAgent();
        return here;
    }
}
