using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Tests.Support;
using static Temporal.Jobs.Engine.Tests.Verification.Replays;

namespace Temporal.Jobs.Engine.Tests.Explanation;

/// <summary>Each estate is simulated until 03:00, when the job <c>x</c> has not started.</summary>
public sealed class ExplainerTests
{
    private const string Member = "box_name: box\n";
    private const string Queued = "job_load: 10\npriority: 1\n";

    private static readonly string AtTwo = Timed("02:00");

    public static TheoryData<string, string, string, string> Obstacles => new()
    {
        { "Held", "a", Box("box", AtTwo) + Command("a", Member) + Command("b", Member + "condition: s(a)")
            + X(Member + "condition: s(b)"), Hold("a") },
        { "Held", "x", X(), Hold("x") },
        { "Iced", "x", X("condition: s(a)") + Command("a", AtTwo), "at 2026-03-02 01:00 sendevent -E JOB_ON_ICE -J x" },
        { "Iced", "a", Command("a", "status: ON_ICE") + X("condition: f(a)"), "" },
        { "Failed", "a", Command("a", AtTwo) + X("condition: s(a)"), "job a exits 1,0" },
        { "Failed", "a", Box("box", AtTwo) + Command("a", Member) + X("condition: s(box)"), "job a exits 1,0" },
        { "OtherOutcome", "a", Command("a", AtTwo) + X("condition: f(a)"), "" },
        { "Retrying", "a", Command("a", Timed("02:59") + "n_retrys: 1") + X("condition: s(a)"), "job a takes 55s exits 1,0" },
        { "NotTriggered", "box", Box("box") + X(Member), "" },
        { "StartTime", "box", Box("box", Timed("22:00")) + X(Member), "" },
        { "MissingCalendar", "x", X("date_conditions: 1\nrun_calendar: nowhere"), "" },
        { "DayOff", "x", Box("box", AtTwo) + Command("a", Member) + X(Member + "date_conditions: 1\ndays_of_week: su"),
            "job a takes 9h" },
        { "WindowClosed", "x", X(AtTwo + "run_window: \"05:00-06:00\""), "" },
        { "Global", "x", X("condition: v(DAY) = \"it's open\""), "" },
        { "Global", "x", X("condition: v(COUNT) > 4"), "at 2026-03-02 01:00 sendevent -E SET_GLOBAL -G COUNT=1" },
        { "StaleLookBack", "a", Command("a", Timed("00:10")) + X(AtTwo + "condition: s(a,00.30)"), "" },
        { "UndefinedJob", "ghost", X("condition: s(ghost)"), "" },
        { "OtherInstance", "far^PRD", X("condition: s(far^PRD)"), "" },
        { "Cycle", "x", Command("a", "condition: s(x)") + X("condition: s(a)"), "" },
        { "Condition", "box", Box("box", AtTwo + "box_success: f(a)") + Command("a", Member) + X("condition: s(box)"), "" },
        { "MachineFull", "x", "insert_machine: m\nmax_load: 10\n" + Command("a", Queued + AtTwo) + X(Queued + AtTwo),
            "job a takes 9h" },
        {
            "Resource", "x",
            "insert_resource: lock\nres_type: R\namount: 1\n" + Command("a", AtTwo + "resources: (lock, QUANTITY=1, FREE=N)")
                + X(AtTwo + "resources: (lock, QUANTITY=1, FREE=Y)"),
            ""
        },
    };

    [Theory]
    [MemberData(nameof(Obstacles))]
    public void The_root_cause_is_named_and_its_command_releases_the_job(string kind, string job, string jil, string script)
    {
        var (processor, simulator) = StoppedAtThree(jil, script);
        Assert.Null(processor.Estate.Jobs["x"]!.State.LastStart);

        var root = Assert.Single(Explain(processor).All(), reason => reason.Causes.Count == 0);
        simulator.RunTo(root.Remedy!.Events.Select(sent => new TimedEvent(processor.Now, sent)), At("03:10"));

        Assert.Equal((kind, job), ($"{root.Kind}", root.Job));
        Assert.NotNull(processor.Estate.Jobs["x"]!.State.LastStart);
    }

    [Fact]
    public void A_full_machine_names_who_fills_it()
    {
        var jil = "insert_machine: m\nmax_load: 15\n" + Command("hog", Queued + AtTwo) + X(Queued + AtTwo);

        Assert.Equal(
            "It needs 10 load units on m, where 10 of 15 are in use by hog (10).",
            Assert.Single(Explain(StoppedAtThree(jil, "job hog takes 9h").Processor).Causes).Text);
    }

    [Fact]
    public void A_false_alternative_beside_a_true_one_is_no_reason()
    {
        var jil = Command("done", AtTwo) + Command("idle") + Command("needed") + X("condition: s(idle) | s(done) & s(needed)");

        Assert.Equal("It needs s(needed).", Assert.Single(Explain(StoppedAtThree(jil, "").Processor).Causes).Text);
    }

    [Fact]
    public void A_long_ladder_of_diamonds_is_explained_once_and_to_a_bounded_depth()
    {
        var jil = string.Concat(Enumerable.Range(0, 2000).Select(n => Command($"j{n}", $"condition: s(j{n + 1}) & d(j{n + 1})")));

        var reasons = Explain(StoppedAtThree(jil + X("condition: s(j0)"), "").Processor).All().ToList();

        Assert.InRange(reasons.Count, 100, 500);
        Assert.Contains(reasons, reason => reason.Remedy?.Command == "tjobs why j99");
    }

    [Fact]
    public void A_command_quotes_what_a_shell_would_act_on() =>
        Assert.Equal(@"sendevent -E SET_GLOBAL -G 'DAY=it'\''s $HOME'", Remedy.SetGlobal("DAY", "it's $HOME").Command);

    private static string X(string attributes = "") => Command("x", attributes);

    private static string Hold(string job) => $"at 2026-03-02 01:00 sendevent -E {EventKind.OnHold.AutoSysName()} -J {job}";

    private static Reason Explain(Processor processor) => Explainer.Explain(processor, processor.Estate.Jobs["x"]!);

    private static (Processor Processor, Simulator Simulator) StoppedAtThree(string jil, string script)
    {
        var estate = new Simulated(jil, At("00:00"));
        var read = estate.Read(script);
        Assert.Empty(read.Problems);
        var simulator = new Simulator(estate.Processor, read.NewPlanner());
        simulator.RunTo(read.Events, At("03:00"));
        return (estate.Processor, simulator);
    }
}
