using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store.Alarms;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Monitors;

public sealed class AlarmsTests() : InstanceFixture("insert_job: pay  command: true  machine: m")
{
    [Fact]
    public async Task An_alarm_is_listed_until_it_is_closed_and_keeps_both_responses()
    {
        await Live.RaiseAlarmAsync("pay", "slow");
        await Live.RaiseAlarmAsync(null, "other");
        var store = new AlarmStore(Live.Database);
        Assert.Equal([1], store.Respond([1], AlarmState.Acknowledged, "ann", "looking"));

        Assert.Matches(
            @"\n1 .* MAXRUNALARM +pay +ACKNOWLEDGED ann looking +slow\n2 .* OPEN ",
            await Cli.OutputAsync("alarms"));
        await Cli.OutputAsync("alarms", "close", "1", "-C", "fixed");
        var late = await Cli.RunAsync("alarms", "ack", "1", "2", "-C", "seen");

        Assert.Contains("1 was CLOSED already", late.Stderr, StringComparison.Ordinal);
        Assert.Equal(
            [(2, AlarmState.Acknowledged, "seen")], store.List(new()).Select(alarm => (alarm.Id, alarm.State, alarm.Response)));
        var closed = Assert.Single(await Cli.JsonAsync("alarms", "--state", "all", "-J", "p%"));
        Assert.Equal(
            ("CLOSED", "ann: looking\nfixed"),
            (closed.GetProperty("state").GetString(), closed.GetProperty("response").GetString()));
    }

    [Fact]
    public async Task A_wrong_id_changes_no_alarm()
    {
        await Live.RaiseAlarmAsync("pay", "slow");
        await Live.SetStatusAsync("pay", JobStatus.Success);

        await Cli.FailsAsync("$TJOBS alarms close 1 2", "there is no alarm 2");
        await Cli.FailsAsync("$TJOBS alarms ack pay", "'pay' is not an alarm's id");

        Assert.Equal(AlarmState.Open, new AlarmStore(Live.Database).Find(1)!.State);
    }
}
