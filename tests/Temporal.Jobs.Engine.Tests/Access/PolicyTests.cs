using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Tests.Access;

public sealed class PolicyTests
{
    private const string Command = "\nmachine: m1\ncommand: true\n";

    private const string Estate = """
        box: hers; owner: jane@taurus;
        job: guest; owner: bob@taurus; box_name: hers;
        box: his; owner: bob@taurus;
        job: mine; owner: jane@taurus;
        job: open; owner: bob@taurus; permission: we,me;
        job: chosen; owner: jane@taurus; machine: `pick`
        """;

    private static readonly AccessRules Rules = new(
    [
        new(AccessKind.EditSuperuser, new("editor")), new(AccessKind.ExecSuperuser, new("operator", "console")),
        new(AccessKind.Group, new("jane"), "payroll"), new(AccessKind.Group, new("joe"), "payroll"),
        new(AccessKind.Group, new("bob"), "sales"), new(AccessKind.Login, new("jane", "taurus"), "jdoe"),
    ]);

    [Theory]
    [InlineData("jane@taurus", "", "jane@taurus", "xe")]
    [InlineData("jane@TAURUS.example.com", "", "jane@taurus", "xe")]
    [InlineData("jane@taurus", "", "jane@gemini", "")]
    [InlineData("jane@taurus", "", "jane", "")]
    [InlineData("jane@taurus", "", "Jane@taurus", "")]
    [InlineData("jane", "", "jane@gemini", "xe")]
    [InlineData("jane@taurus", "mx", "jane@gemini", "x")]
    [InlineData("jane@taurus", "me", "jane@gemini", "e")]
    [InlineData("jane@taurus", "mx,me", "joe@taurus", "")]
    [InlineData("jane@taurus", "gx", "joe@taurus", "x")]
    [InlineData("jane@taurus", "GE", "joe@taurus", "e")]
    [InlineData("jane@taurus", "gx,ge", "bob@taurus", "")]
    [InlineData("jane@taurus", "gx,ge,mx", "joe@gemini", "x")]
    [InlineData("jane@taurus", "ge, wx", "bob@taurus", "x")]
    [InlineData("jane@taurus", "wx,we", "bob@gemini", "")]
    [InlineData("jane@taurus", "wx,we,me", "bob@gemini", "e")]
    [InlineData("", "gx,ge,mx,me", "jane@taurus", "")]
    [InlineData("jane@taurus", "", "editor@anywhere", "e")]
    [InlineData("jane@taurus", "", "operator@console", "x")]
    [InlineData("jane@taurus", "", "operator@taurus", "")]
    public void Rights_follow_owner_permission_and_machine(string owner, string permission, string user, string rights)
    {
        var harness = new ProcessorHarness($"job: a; owner: {owner}; permission: {permission}");
        var policy = PolicyOf(harness, new(user, SenderKind.Job));

        Assert.Equal(
            rights,
            (policy.WhyCannotExecute(harness["a"]) is null ? "x" : "")
            + (policy.WhyCannotEdit(harness["a"]) is null ? "e" : ""));
    }

    [Theory]
    [InlineData("jane", "insert_job: new" + Command, true)]
    [InlineData("jane", "insert_job: new" + Command + "owner: jane", true)]
    [InlineData("jane", "insert_job: new" + Command + "owner: jane@gemini", false)]
    [InlineData("jane", "insert_job: new" + Command + "owner: jane\nowner: root", false)]
    [InlineData("jane", "insert_job: new" + Command + "owner: @taurus", false)]
    [InlineData("jane", "insert_job: new" + Command + "box_name: hers", true)]
    [InlineData("jane", "insert_job: new" + Command + "box_name: his", false)]
    [InlineData("jane", "insert_job: new\nmachine: `id`\ncommand: true", false)]
    [InlineData("jane", "update_job: mine\ncommand: false\nowner: jane@taurus", true)]
    [InlineData("jane", "update_job: mine\nowner: jane", false)]
    [InlineData("jane", "update_job: mine\nowner:", false)]
    [InlineData("jane", "update_job: open\nowner: jane@taurus", false)]
    [InlineData("jane", "update_job: open\nbox_name: hers", true)]
    [InlineData("jane", "update_job: mine\nbox_name: his", false)]
    [InlineData("jane", "update_job: guest\ncommand: false", false)]
    [InlineData("bob", "update_job: guest\ncommand: false\nbox_name: hers", true)]
    [InlineData("bob", "update_job: guest\nbox_name:", false)]
    [InlineData("jane", "update_job: chosen\nmachine: `pick`\ncommand: false", true)]
    [InlineData("jane", "update_job: chosen\nmachine: `id`", false)]
    [InlineData("jane", "override_job: mine\nmachine: `id`", false)]
    [InlineData("jane", "override_job: mine\ncommand: false", true)]
    [InlineData("bob", "override_job: mine\ncommand: false", false)]
    [InlineData("jane", "rename_job: mine\nnew_name: other", true)]
    [InlineData("bob", "rename_job: mine\nnew_name: other", false)]
    [InlineData("bob", "delete_job: guest", true)]
    [InlineData("bob", "delete_job: mine", false)]
    [InlineData("jane", "delete_job: hers", false)]
    [InlineData("jane", "delete_box: hers", false)]
    [InlineData("jane", "insert_machine: m2", false)]
    [InlineData("jane", "insert_resource: r\nres_type: R\namount: 1", false)]
    [InlineData("jane", "insert_monbro: watch\nmode: m\nalarm: y", true)]
    [InlineData("", "insert_job: new" + Command, false)]
    [InlineData("", "insert_monbro: watch\nmode: m\nalarm: y", false)]
    public void A_statement_needs_its_right_which_the_edit_superuser_always_has(string user, string jil, bool isAllowed)
    {
        string[] CodesFor(string name)
        {
            var harness = new ProcessorHarness(Estate);
            harness.Processor.Estate.AcceptChanges();
            var policy = PolicyOf(harness, new($"{name}@taurus", SenderKind.Job));
            var result = Assert.Single(harness.Processor.Load(JilReader.Read(jil, "jil").Statements, new() { Policy = policy }));
            if (result.IsRefused)
                Assert.Empty(harness.Processor.Estate.Jobs.Redefined.Concat(harness.Processor.Estate.Jobs.Removed));
            return result.IsRefused ? [.. result.Problems.Select(problem => problem.Code), "refused"] : [];
        }

        Assert.Equal(isAllowed ? [] : [Policy.Code, "refused"], CodesFor(user));
        Assert.Empty(CodesFor("editor"));
    }

    [Fact]
    public void Only_alarms_comments_and_globals_need_no_permission_and_only_the_exec_superuser_stops_the_schedulers()
    {
        var harness = new ProcessorHarness(Estate);
        IEnumerable<EventKind> RefusedTo(string user) => Enum.GetValues<EventKind>()
            .Where(kind => PolicyOf(harness, new(user, SenderKind.Job)).WhyCannotSend(new(kind) { Job = "mine" }) is not null);

        Assert.Equal(
            [EventKind.Alarm, EventKind.Comment, EventKind.SetGlobal],
            Enum.GetValues<EventKind>().Except(RefusedTo("bob@taurus")));
        Assert.Equal(
            [EventKind.StopDemon, EventKind.MachineOffline, EventKind.MachineOnline, EventKind.Aggregate],
            RefusedTo("jane@taurus"));
        Assert.Contains(EventKind.StopDemon, RefusedTo("editor"));
        Assert.Empty(RefusedTo("operator@console"));
    }

    [Fact]
    public void Deleting_a_box_by_event_needs_a_right_on_all_inside_it_and_naming_no_job_does_not_mean_all()
    {
        var policy = PolicyOf(new(Estate), new("jane@taurus", SenderKind.Job));

        Assert.Contains("on guest", policy.WhyCannotSend(new(EventKind.DeleteJob) { Job = "hers" }), StringComparison.Ordinal);
        Assert.NotNull(policy.WhyCannotSend(new(EventKind.StartJob)));
    }

    /// <summary>AutoSys lists DELETEJOB among the events of execute permission.</summary>
    [Theory]
    [InlineData("wx,mx", true)]
    [InlineData("we,me", true)]
    [InlineData("gx,ge", false)]
    public void Deleting_by_event_takes_either_permission(string permission, bool isAllowed)
    {
        var policy = PolicyOf(new($"job: a; owner: jane; permission: {permission}"), new("application", SenderKind.Signal));

        Assert.Equal(isAllowed, policy.WhyCannotSend(new(EventKind.DeleteJob) { Job = "a" }) is null);
    }

    [Theory]
    [InlineData("Signal", "jane@taurus", "", false)]
    [InlineData("Signal", "application", "wx", false)]
    [InlineData("Signal", "application", "wx,mx", true)]
    [InlineData("Login", "jdoe", "", true)]
    [InlineData("Login", "jane", "", false)]
    [InlineData("Login", "jane", "wx,mx", true)]
    public void A_signal_or_a_database_user_is_only_who_the_rules_say(string kind, string name, string permission, bool isAllowed)
    {
        var harness = new ProcessorHarness($"job: a; owner: jane; permission: {permission}");

        Assert.Equal(
            isAllowed, PolicyOf(harness, new(name, Enum.Parse<SenderKind>(kind))).WhyCannotExecute(harness["a"]) is null);
    }

    [Fact]
    public void Only_the_administrator_has_every_right_and_only_until_a_superuser_is_named()
    {
        var harness = new ProcessorHarness(Estate);
        string Rights(SenderKind kind, params AccessEntry[] entries)
        {
            var policy = new Policy(new(entries), new("root@taurus", kind), harness.Processor.Estate.Jobs);
            string?[] refusals =
                [
                    policy.WhyCannotExecute(harness["mine"]), policy.WhyCannotEdit(harness["mine"]),
                    policy.WhyCannotTrack(), policy.WhyCannotSecure()
                ];
            return string.Concat(refusals.Select(refusal => refusal is null ? 'y' : 'n'));
        }

        Assert.Equal("yyyy", Rights(SenderKind.Administrator));
        Assert.All([SenderKind.Job, SenderKind.Login, SenderKind.Signal], kind => Assert.Equal("nnnn", Rights(kind)));
        Assert.Equal("nnnn", Rights(SenderKind.Administrator, new AccessEntry(AccessKind.EditSuperuser, new("editor"))));
        Assert.Equal("nnny", Rights(SenderKind.Administrator, new AccessEntry(AccessKind.ExecSuperuser, new("operator"))));
        Assert.Equal("ynyy", Rights(SenderKind.Administrator, new AccessEntry(AccessKind.ExecSuperuser, new("root"))));
    }

    private static Policy PolicyOf(ProcessorHarness harness, Sender sender) => new(Rules, sender, harness.Processor.Estate.Jobs);
}
