using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Tests.Bridge;

public sealed class CutoverCheckTests
{
    private const string A = "job: a; owner: ann; application: PAY";
    private const string B = "job: b; owner: ann";

    [Theory]
    [InlineData($"{A}; condition: n(b); {B}", "a has n(b)")]
    [InlineData($"{A}; {B}; condition: n(a)", "b has n(a)")]
    [InlineData($"{A}; {B}; condition: e(a) = 2", "cannot be sent an exit code")]
    [InlineData($"insert_machine: m1; max_load: 5; {A}; job_load: 1; {B}; job_load: 1", "shares the load of m1 with b")]
    [InlineData($"insert_resource: db; res_type: R; amount: 1; {A}; resources: (db); {B}; resources: (db)", "the resource db")]
    [InlineData($"{A}; date_conditions: 1; run_calendar: days", "needs the calendar days")]
    [InlineData($"{A}; date_conditions: 1; start_mins: 1", "about to start")]
    [InlineData($"{A}; condition: s(x^PRD)", "nothing has been heard")]
    [InlineData($"{A}; job_type: SAP", "cannot run here")]
    [InlineData("job: a", "does not show the owner")]
    [InlineData($"{A}; condition: e(b) = 2 & s(gone); job_load: 1; {B}; condition: s(a); job_load: 1", null)]
    public void A_job_moves_only_if_it_can_run_here_and_shares_nothing_with_the_other_side(string jil, string? objection)
    {
        var shadow = new Shadowed(jil);
        shadow.Look("09:00:45");

        var objections = new CutoverCheck(shadow.Engine.Processor, [shadow.Engine["a"]], back: false).Objections();

        Assert.Equal(objection is null ? 0 : 1, objections.Count);
        Assert.All(objections, text => Assert.Contains(objection!, text, StringComparison.Ordinal));
    }

    [Theory]
    [InlineData($"{A}; {B}", "only an event starts a")]
    [InlineData($"{A}; condition: s(b); {B}; command: sendevent -E STARTJOB -J a", "the command of b sends an event to a")]
    [InlineData($"{A}; condition: s(b); command: sendevent -E KILLJOB -j b; {B}", "the command of a sends an event to b")]
    [InlineData($"{A}; condition: s(b); {B}; command: autostatus -J a", null)]
    public void An_event_that_would_go_to_the_wrong_side_is_warned_of(string jil, string? warning)
    {
        var engine = new Shadowed(jil).Engine;

        var warnings = new CutoverCheck(engine.Processor, [engine["a"]], back: false).Warnings();

        Assert.Equal(warning, warnings.SingleOrDefault()?.Split(',')[0]);
    }

    [Fact]
    public void Jobs_that_exclude_each_other_move_together_and_not_while_one_runs_or_is_due()
    {
        var shadow = new Shadowed($"{A}; condition: n(b); {B}");
        Assert.Empty(Objections());
        shadow.Look("09:10", "b RUNNING 1 09:05");
        Assert.Equal(["b is RUNNING; wait until it has ended"], Objections());
        shadow.Look("09:11", "b SUCCESS 1 09:05 09:10:50");
        Assert.Equal(["a is due to start in AutoSys; try again in a minute"], Objections());

        List<string> Objections() =>
            new CutoverCheck(shadow.Engine.Processor, [shadow.Engine["a"], shadow.Engine["b"]], back: false).Objections();
    }

    [Theory]
    [InlineData("box: day", "", "PAY", "day")]
    [InlineData("box: day; application: HR", "", "PAY", "a is inside day")]
    [InlineData("box: day", "a", "", "a is inside day")]
    [InlineData("box: day", "%a%", "", "day")]
    [InlineData("box: day", "d_y", "", "-J d_y selects no job")]
    public void A_member_moves_only_with_its_box(string box, string name, string application, string expected)
    {
        var jobs = new ProcessorHarness($"{box}; {A}; box_name: day").Processor.Estate.Jobs;

        var selection = new CutoverSelection(jobs, new(name is "" ? [] : [name], application is "" ? [] : [application], []));

        var outcome = Assert.Single(selection.Objections.Concat(selection.Roots.Select(root => root.Name)));
        Assert.StartsWith(expected, outcome, StringComparison.Ordinal);
    }

    [Fact]
    public void A_disarmed_box_runs_nothing_and_keeps_each_status_that_it_is_sent_and_is_restored_whole()
    {
        var autoSys = new ProcessorHarness(
            "box: day; date_conditions: 1; start_mins: 5; term_run_time: 1; job: a; box_name: day; box_terminator: y; "
            + "n_retrys: 1; std_out_file: >pay.log; job: b; box_name: day; condition: s(a); auto_delete: 0; job: after; "
            + "condition: d(day)");
        var copies = Array.ConvertAll(["day", "a", "b"], name => new AutoSysCopy(name, autoSys[name].Saved.Attributes.Values));
        Edit(copy => copy.Disarmed());

        autoSys.Send("STARTJOB", "day");
        autoSys.Send("FORCE_STARTJOB", "day");
        foreach (var status in (string[])["FAILURE", "SUCCESS"])
        {
            autoSys.Send("CHANGE_STATUS", "a", status);
            autoSys.Send("CHANGE_STATUS", "b", status);
        }

        autoSys.FireTimersAt("12:00");
        Assert.Equal((JobStatus.Running, 0), (autoSys["day"].Status, autoSys.Orders<StartOrder>().Count));
        autoSys.Send("FORCE_STARTJOB", "a");
        Assert.True(Assert.Single(autoSys.Orders<StartOrder>()) is { StdOut: null, Command: [.., '1'] });

        Edit(copy => copy.Original());
        Assert.All(copies, copy => Assert.Equal(copy.Original(), autoSys[copy.Name].Saved.Attributes));

        void Edit(Func<AutoSysCopy, AttributeSet> wanted) => Assert.DoesNotContain(
            autoSys.Load(string.Concat(copies.Select(copy => copy.Jil(autoSys[copy.Name].Saved.Attributes, wanted(copy))))),
            result => result.IsRefused);
    }

    [Fact]
    public void The_bridge_is_retired_only_when_nothing_depends_on_it()
    {
        var shadow = new Shadowed($"{A}; {B}; condition: s(a); job: unrelated");
        var engine = shadow.Engine;
        engine.Processor.TakeFromAutoSys(engine["a"]);
        Assert.StartsWith("b depends on a", BridgeRetirement.Apply(engine.Processor), StringComparison.Ordinal);

        engine.Processor.TakeFromAutoSys(engine["b"]);

        Assert.Null(BridgeRetirement.Apply(engine.Processor));
        Assert.Equal(
            [("a", Side.Here), ("b", Side.Here)], engine.Processor.Estate.Jobs.All().Select(job => (job.Name, job.State.Side)));
    }
}
