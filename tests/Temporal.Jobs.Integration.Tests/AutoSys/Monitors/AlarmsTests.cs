using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Alarms;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Monitors;

public sealed class AlarmsTests() : QuietInstance("insert_job: pay  command: true  machine: m")
{
    [Fact]
    public async Task An_alarm_is_listed_until_it_is_closed_and_keeps_both_responses()
    {
        await RaiseAsync("pay", "slow");
        await RaiseAsync(null, "other");
        var desk = new AlarmStore(Database);
        Assert.Equal([1], desk.Respond([1], AlarmState.Acknowledged, "ann", "looking"));

        Assert.Matches(
            @"\n1 .* MAXRUNALARM +pay +ACKNOWLEDGED ann looking +slow\n2 .* OPEN ",
            (await Instance.RunAsync("alarms")).Succeeded());
        (await Instance.RunAsync("alarms", "close", "1", "-C", "fixed")).Succeeded();
        var late = await Instance.RunAsync("alarms", "ack", "1", "2", "-C", "seen");

        Assert.Contains("1 was CLOSED already", late.Stderr, StringComparison.Ordinal);
        Assert.Equal(
            [(2, AlarmState.Acknowledged, "seen")], desk.List(new()).Select(alarm => (alarm.Id, alarm.State, alarm.Response)));
        var closed = Assert.Single(await JsonAsync("alarms", "--state", "all", "-J", "p%"));
        Assert.Equal(
            ("CLOSED", "ann: looking\nfixed"),
            (closed.GetProperty("state").GetString(), closed.GetProperty("response").GetString()));
    }

    [Fact]
    public async Task A_wrong_id_changes_no_alarm()
    {
        await RaiseAsync("pay", "slow");
        await SetAsync("pay", JobStatus.Success);

        await RefusesAsync("there is no alarm 2", "alarms", "close", "1", "2");
        await RefusesAsync("'pay' is not an alarm's id", "alarms", "ack", "pay");

        Assert.Equal(AlarmState.Open, new AlarmStore(Database).Find(1)!.State);
    }
}
