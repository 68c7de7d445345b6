using Temporal.Jobs.Cli.Hosting.Settings;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class InstanceZoneTests
{
    [Theory]
    [InlineData(false, "Europe/London")]
    [InlineData(true, "Asia/Tokyo")]
    public async Task Only_the_setting_changes_the_zone_and_an_owed_start_runs_either_way(bool isSet, string zoneAfter)
    {
        await using var live = await CreateAsync();
        live.Options =
            live.Options with { SetsTimeZone = false, Engine = live.Options.Engine with { TimeZone = "Europe/London" } };
        await (await live.StartSchedulerAsync()).StopAsync();
        await live.LoadAsync(Command("pay", "date_conditions: 1\ndays_of_week: all\nstart_times: \"03:00\""));
        live.Execute("""
            update job_state set next_due = now(), state = jsonb_set(
                state, '{timers,0,due}',
                to_jsonb(to_char((now() - interval '5 seconds') at time zone 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS"Z"')))
            """);

        live.Options = live.Options with { SetsTimeZone = isSet, Engine = live.Options.Engine with { TimeZone = "Asia/Tokyo" } };
        await live.StartSchedulerAsync();
        live.StartAgent();

        await live.ReachesAsync("pay", JobStatus.Success);
        Assert.Equal(zoneAfter, live.Database.Use(InstanceRow.Read).Settings.TimeZone);
        Assert.Equal(isSet ? 1 : 0, live.Count("event where text like '%changed from Europe/London to Asia/Tokyo%'"));
    }

    [Theory]
    [InlineData("", false)]
    [InlineData("TimeZone=Asia/Tokyo", true)]
    public void The_machines_own_zone_is_no_setting(string config, bool isSet) =>
        Assert.Equal(isSet, InstanceSettings.From(SettingsFile.Parse(config, "config")).SetsTimeZone);
}
