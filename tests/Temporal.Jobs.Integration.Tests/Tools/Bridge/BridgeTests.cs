using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Tools.Bridge;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.Store.Reports;
using static Temporal.Jobs.Integration.Tests.Tools.Bridge.TwoSides;

namespace Temporal.Jobs.Integration.Tests.Tools.Bridge;

public sealed class BridgeTests
{
    private static readonly string Chain = Job("extract") + LiveInstance.Box("pay", "application: PAY\ncondition: s(extract)")
        + Job("calc", "box_name: pay\nn_retrys: 2") + Job("slips", "box_name: pay\ncondition: s(calc)") + Job(
            "bank", "condition: s(pay)");

    [Fact]
    public async Task A_box_moves_over_and_back_and_runs_on_exactly_one_side_between_its_neighbours()
    {
        await using var sides = await StartAsync(Chain);
        var (here, there, before) = (sides.Here, sides.AutoSys, sides.Export());

        // While AutoSys runs it, nothing here can start or change it, and the shadow agrees with each start.
        var refusal = Assert.Throws<JobsException>(
            () => new Session(here.Database, "ann").Send([("key", Event(EventKind.ForceStartJob, "calc"))]));
        Assert.Contains("calc runs in AutoSys", refusal.Message, StringComparison.Ordinal);
        here.Send(EventKind.ForceStartJob, "pay");
        await here.AlarmAsync(Alarm.EventHandlerError, "pay runs in AutoSys");
        Assert.Contains("runs in AutoSys", Assert.Single(await here.TryLoadAsync("delete_job: calc")), StringComparison.Ordinal);
        await RunRoundAsync(sides, 1);
        Assert.Equal(
            [new("", 2, 0, 0) { Days = 1, Agreed = 1 }, new("PAY", 3, 0, 0) { Days = 1, Agreed = 3 }],
            here.Database.Use(ShadowQueries.Progress));
        Assert.Equal(there.Job("calc").State.Run, here.Job("calc").State.Run);
        Assert.DoesNotContain(sides.Commands.Calls, call => call.Program is "sendevent" or "jil");

        // A dry run prints the very JIL that the move then gives.
        var planned = (await sides.CutoverAsync("pay", dryRun: true)).Commands;
        Assert.Equal(before, sides.Export());
        await sides.MoveAsync("pay");
        Assert.Equal(
            planned.Where(command => command.StartsWith("jil", StringComparison.Ordinal)),
            sides.Commands.Calls.Where(call => call.Program == "jil").Select(call => $"{call}"));

        await RunRoundAsync(sides, 2);
        Assert.Equal(["calc", "slips"], here.Marks);
        there.Send(EventKind.ForceStartJob, "calc");
        await here.AlarmAsync(Alarm.ExternalDependencyError, "calc has moved here, but was started in AutoSys");
        await there.ReachesAsync("calc", JobStatus.Failure);

        await sides.MoveAsync("pay", back: true);
        Assert.Equal(before, sides.Export());
        await RunRoundAsync(sides, 3);
        Assert.Equal(["calc", "slips"], here.Marks);
        Assert.Equal(
            ["bank=3", "calc=2", "extract=3", "slips=2"],
            there.Marks.CountBy(job => job).Select(each => $"{each.Key}={each.Value}").Order());
    }

    [Fact]
    public async Task The_layouts_of_release_4_5_are_read_with_names_that_they_would_cut()
    {
        const string First = "a_name_of_thirty_characters_01", Second = "a_name_of_thirty_characters_02";
        await using var sides = new TwoSides();
        await sides.CreateAsync(Job(First) + Job(Second, $"condition: s({First})"), AutoSysRelease.R4);
        await sides.StartBridgeAsync();
        await sides.MoveAsync(Second);

        for (var round = 1; round <= 2; round++)
        {
            await sides.AutoSys.RunJobAsync(First);
            await Eventually.TrueAsync(() => sides.Here.Marks.Length == round);
            await sides.Here.ReachesAsync(Second, JobStatus.Success);
            await sides.CaughtUpAsync();
        }

        Assert.Equal([First, First, Second, Second], sides.AutoSys.Marks.Concat(sides.Here.Marks));
        Assert.Equal(JobStatus.Success, sides.AutoSys.Job(Second).Status);
        Assert.Empty(sides.Here.Alarms());
    }

    [Fact]
    public async Task Globals_definitions_and_calendars_are_followed_and_nothing_echoes()
    {
        const string Hostile = "a b; $(touch x) 'c' -J";
        await using var sides = await StartAsync(Job("there", "condition: v(GO) != none") + Job("old"));
        await sides.Here.LoadAsync(Job("here", "condition: v(GO) != none"));

        sides.Here.Send(new SentEvent(EventKind.SetGlobal) { Global = "GO", Value = Hostile });
        await Eventually.TrueAsync(() => sides.AutoSys.Marks.Length == 1 && sides.Here.Marks.Length == 1);
        Assert.Equal(Hostile, sides.AutoSys.Database.Use(sql => Catalog.GlobalValue(sql, "GO")));
        await sides.Here.ReachesAsync("here", JobStatus.Success);
        await sides.CaughtUpAsync();
        sides.AutoSys.Send(new SentEvent(EventKind.SetGlobal) { Global = "GO", Value = "2" });
        await Eventually.TrueAsync(() => sides.Here.Marks.Length == 2);
        await sides.CaughtUpAsync();
        Assert.Equal((2, 2), (sides.Here.Count("event where kind = 125"), sides.AutoSys.Count("event where kind = 125")));

        sides.AutoSys.Send(new SentEvent(EventKind.SetGlobal) { Global = "GO", Value = "DELETE" });
        await new Session(sides.AutoSys.Database, "ann").SaveCalendarsAsync(
            CalendarFile.Read("calendar: days\n01/02/2099\n", "days").Definitions);
        await sides.AutoSys.LoadAsync("delete_job: old\nupdate_job: there\ndate_conditions: 1\nrun_calendar: days");
        await Eventually.TrueAsync(() => sides.Here.Job("old") is null && sides.Here.Job("there").NextStart?.InUtc().Year == 2099
            && sides.Here.Count("global_value") == 0);
    }

    [Fact]
    public async Task An_outage_raises_one_alarm_and_what_was_missed_is_recovered_or_alarmed_of()
    {
        await using var sides = await StartAsync(Job("twice", command: "test -e ran || { touch ran; exit 1; }") + Job("reset"));
        await sides.Here.LoadAsync(
            Job("failed", "condition: f(twice)") + Job("done", "condition: d(twice)") + Job("after", "condition: s(reset)"));

        sides.Commands.Intercept = (_, _) => new(1, [], "CAUAJM_E_10029 no answer");
        await sides.AutoSys.RunJobAsync("twice", JobStatus.Failure);
        await sides.AutoSys.RunJobAsync("twice");
        await sides.AutoSys.RunJobAsync("reset");
        sides.AutoSys.Send(new SentEvent(EventKind.ChangeStatus) { Job = "reset", Status = JobStatus.Inactive });
        await sides.AutoSys.ReachesAsync("reset", JobStatus.Inactive);
        await sides.Here.AlarmAsync(Alarm.InstanceUnavailable, "CAUAJM_E_10029");
        var failures = sides.Commands.Calls.Count;
        await Eventually.TrueAsync(() => sides.Commands.Calls.Count > failures + 2);
        sides.Commands.Intercept = null;

        await Eventually.TrueAsync(() => sides.Here.Marks.Length == 3);
        Assert.Equal(["after", "done", "failed"], sides.Here.Marks.Order());
        await sides.Here.AlarmAsync(Alarm.ExternalDependencyError, "twice ended 2 times", "done has started once");
        Assert.Single(sides.Here.Alarms(), Alarm.InstanceUnavailable);
    }

    [Fact]
    public async Task An_end_reaches_AutoSys_once_whether_the_bridge_crashes_before_or_after_sending_it()
    {
        await using var sides = await StartAsync(Job("moved") + Job("dependant", "condition: s(moved)"));
        await sides.MoveAsync("moved");

        // As a deployment would.
        await sides.Here.LoadAsync($"delete_job: moved\n{Job("moved")}");
        foreach (var (round, afterIt) in new[] { true, false, true }.Index())
        {
            sides.CrashAt(1, afterIt, call => call.Arguments.Contains("SUCCESS"));

            // With no RUNNING in between, only the event's comment tells one SUCCESS from the one before.
            sides.Here.Send(new SentEvent(EventKind.ChangeStatus) { Job = "moved", Status = JobStatus.Success });
            await Eventually.TrueAsync(() => !sides.Here.Database.Use(BridgeTable.Read)!.IsRunning);
            await sides.StopBridgeAsync();
            await sides.StartBridgeAsync();
            await sides.CaughtUpAsync();
            await sides.AutoSys.ReachesAsync("dependant", JobStatus.Success);

            Assert.Equal(round + 1, sides.AutoSys.Count("sent_event where payload->>'job' = 'moved'"));
        }
    }

    [Fact]
    public async Task A_copy_that_is_deleted_in_AutoSys_holds_nothing_up_and_is_inserted_on_the_way_back()
    {
        await using var sides = await StartAsync(Chain);
        var before = sides.AutoSys.Job("calc").Saved.Attributes;
        await sides.MoveAsync("pay");
        await sides.StopBridgeAsync();
        await sides.AutoSys.LoadAsync("delete_box: pay");
        sides.Here.Send(EventKind.ForceStartJob, "pay");
        await sides.Here.ReachesAsync("pay", JobStatus.Success);

        await sides.StartBridgeAsync();
        await sides.MoveAsync("pay", back: true);

        Assert.Empty(AutoSysCopy.Differences(before, sides.AutoSys.Job("calc").Saved.Attributes));
        Assert.Equal(["calc", "slips"], sides.Here.Marks);
    }

    [Fact]
    public async Task A_job_that_can_run_on_both_sides_is_held_here_with_an_alarm()
    {
        await using var sides = new TwoSides();
        await sides.CreateAsync(Chain + Job("namesake"));
        await sides.Here.LoadAsync(Job("namesake") + Job("bank", "status: ON_HOLD"));
        await sides.Here.RunJobAsync("namesake");
        await sides.StartBridgeAsync();
        await sides.Here.AlarmAsync(Alarm.ExternalDependencyError, "namesake can run both here and in AutoSys");
        Assert.Equal((JobStatus.OnHold, Side.AutoSys), (sides.Here.Job("namesake").Status, sides.Here.Job("bank").State.Side));

        await sides.MoveAsync("pay");
        await sides.AutoSys.LoadAsync("update_job: pay\ncondition: s(extract)");
        await sides.Here.AlarmAsync(Alarm.ExternalDependencyError, "may run there again", "pay: condition");
        Assert.Equal(JobStatus.OnHold, sides.Here.Job("pay").Status);

        await sides.MoveAsync("pay");
        Assert.True(AutoSysCopy.IsDisarmed(sides.AutoSys.Job("pay").Saved.Attributes));
    }

    [Fact]
    public async Task A_move_that_cannot_be_proved_or_that_a_start_overtakes_is_undone()
    {
        await using var sides = await StartAsync(
            Job("slow", command: "MARK; AWAIT gate") + LiveInstance.Command("stranger", "owner: no_such_user"));
        var before = sides.Export();
        Assert.Contains(
            "no_such_user is no user", Assert.Single((await sides.CutoverAsync("stranger")).Errors), StringComparison.Ordinal);

        sides.Commands.Intercept = (call, run) => call.Program == "jil" ? new(0, [], "") : run();
        Assert.Contains("does not show it", Assert.Single((await sides.CutoverAsync("slow")).Errors), StringComparison.Ordinal);

        sides.Commands.Intercept = (call, run) =>
        {
            if (call.Program == "jil" && sides.AutoSys.Marks is [])
                sides.AutoSys.RunJobAsync("slow", JobStatus.Running).GetAwaiter().GetResult();
            return run();
        };
        Assert.Contains(
            "has just become RUNNING", Assert.Single((await sides.CutoverAsync("slow")).Errors), StringComparison.Ordinal);

        sides.AutoSys.Open("gate");
        await sides.Here.ReachesAsync("slow", JobStatus.Success);
        Assert.Equal((before, Side.AutoSys), (sides.Export(), sides.Here.Job("slow").State.Side));
        Assert.Equal(["slow"], sides.AutoSys.Marks.Concat(sides.Here.Marks));
    }

    [Fact]
    public async Task A_start_that_falls_due_on_neither_side_is_alarmed_of_and_then_made_once()
    {
        await using var sides = new TwoSides();
        await sides.CreateAsync(Job("cause") + Job("pay", "condition: s(cause)"));
        sides.Here.Configure(settings => settings with { AgentPatienceSeconds = 1 });
        foreach (var back in (bool[])[false, true])
        {
            await sides.StartBridgeAsync();
            sides.CrashAt(1, afterIt: !back, call => call.Program == "jil");
            Assert.Contains(
                "pay run on neither side", (await sides.CutoverAsync("pay", back)).Errors[^1], StringComparison.Ordinal);
            await sides.StopBridgeAsync();
            await sides.AutoSys.RunJobAsync("cause");
            if (!back) await sides.RestartSchedulerAsync();
            await sides.Here.AlarmAsync(Alarm.InstanceUnavailable, "neither side: pay");

            await sides.StartBridgeAsync();
            var runner = back ? sides.AutoSys : sides.Here;
            await Eventually.TrueAsync(() => runner.Marks.Contains("pay") && runner.Job("pay").Status == JobStatus.Success);
            await sides.CaughtUpAsync();
            await sides.StopBridgeAsync();
        }

        Assert.Equal(["pay"], sides.Here.Marks);
        Assert.Equal(["cause", "cause", "pay"], sides.AutoSys.Marks);
    }

    [Fact]
    public async Task The_bridge_refuses_the_commands_of_its_own_instance()
    {
        await using var live = await LiveInstance.CreateAsync();
        using var commands = new InProcessCommands(live.Database);

        var refusal = await Assert.ThrowsAsync<CommandException>(
            () => new BridgeWorker(live.Database, new("bin"), commands, LiveInstance.Log).RunAsync(() => { }, default));

        Assert.Contains("reach this instance itself", refusal.Message, StringComparison.Ordinal);
        Assert.Equal((0, 0), (live.Count("bridge"), live.Count("global_value")));
    }

    private static SentEvent Event(EventKind kind, string job) => new(kind) { Job = job };

    private static async Task RunRoundAsync(TwoSides sides, int round)
    {
        sides.AutoSys.Send(EventKind.StartJob, "extract");
        await Eventually.TrueAsync(() => sides.AutoSys.Marks.Count(job => job == "bank") == round);
        await sides.AutoSys.ReachesAsync("bank", JobStatus.Success);
        await sides.CaughtUpAsync();
    }
}
