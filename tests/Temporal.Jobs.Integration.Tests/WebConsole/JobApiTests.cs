using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

public sealed class JobApiTests(RunningConsoleFixture fixture) : IClassFixture<RunningConsoleFixture>
{
    private ApiClient Admin => fixture.Admin;

    [Fact]
    public async Task Jobs_are_filtered_paged_and_counted_by_status()
    {
        await fixture.Live.LoadAsync(
            Box("ls_box", "application: pay_a") + Command("ls_z", "box_name: ls_box\napplication: payXa\nstatus: ON_HOLD")
            + Command("ls_a", "box_name: ls_box\nmachine: m10, m2") + Command("lsXtop", "application: pay_a"));

        Assert.Equal(["ls_a", "ls_box", "ls_z"], await Names("name=LS_"));
        Assert.Equal(["lsXtop", "ls_box"], await Names("name=ls*&top=true"));
        Assert.Equal(["ls_z", "ls_a"], await Names("box=ls_box&order=defined"));
        Assert.Equal(["lsXtop", "ls_box"], await Names("application=pay_a"));
        Assert.Equal(["lsXtop", "ls_z"], await Names("name=ls*&machine=m1"));
        Assert.Equal(["ls_a"], await Names("name=ls*&machine=m2"));
        Assert.Equal(["ls_z"], await Names("name=ls*&status=on_hold,FAILURE"));
        var page = await Admin.ReadAsync("jobs?name=ls*&status=INACTIVE&offset=2&limit=1");
        Assert.Equal(("3", "ls_box"), ($"{page["total"]}", page["jobs"].Each("name").Single()));
        Assert.Equal(["INACTIVE 3", "ON_HOLD 1"], page["statuses"].Each("status", "count"));
        Assert.Equal(["INACTIVE 1", "ON_HOLD 1"], page["jobs"]![0]!["members"].Each("status", "count"));

        // Without a filter by text, the database counts and pages.
        await Eventually.TrueAsync(() => fixture.Live.Count("job_state where busy") == 0);
        foreach (var query in (string[])["offset=1&limit=2", "top=true", "status=ON_HOLD", "top=true&status=INACTIVE&offset=1"])
            Assert.Equal($"{await Admin.ReadAsync($"jobs?{query}&name=*")}", $"{await Admin.ReadAsync($"jobs?{query}")}");

        async Task<string[]> Names(string query) => (await Admin.ReadAsync($"jobs?{query}"))["jobs"].Each("name");
    }

    [Theory]
    [InlineData("jobs?status=LOST", 400, "no status 'LOST'")]
    [InlineData("jobs?limit=1001", 400, "limit is from 1")]
    [InlineData("jobs?offset=-1", 400, "offset is 0")]
    [InlineData("jobs?offset=x", 400, "offset")]
    [InlineData("jobs?order=size", 400, "no order 'size'")]
    [InlineData("jobs?name=%00", 400, "NUL")]
    [InlineData("jobs/absent/why", 404, "not defined")]
    [InlineData("events?job=absent", 404, "not defined")]
    [InlineData("sent-events/0", 404, "no sent event")]
    public async Task A_wrong_question_is_answered_in_one_line(string path, int status, string cause) =>
        (await Admin.GetAsync(path)).Fails(status, cause);

    [Fact]
    public async Task A_box_has_a_graph_of_its_members_and_a_job_one_of_its_neighbours()
    {
        await fixture.Live.LoadAsync(
            Command("g_feed") + Box("g_box") + Box("g_inner", "box_name: g_box")
            + Command("g_deep", "box_name: g_inner\ncondition: f(g_feed)")
            + Command("g_last", "box_name: g_box\ncondition: s(g_deep) & n(g_feed) & v(DAY)=\"1\"") + Command("g_unrelated"));

        var box = await Admin.ReadAsync("jobs/g_box/graph");
        Assert.Equal(
            ["g_inner false", "g_last false", "g_feed true", "global DAY true"], box["nodes"].Each("name", "is_outside"));
        Assert.Equal(
            ["g_feed g_inner false", "g_inner g_last false", "g_feed g_last true", "global DAY g_last false"],
            box["edges"].Each("from", "to", "holds"));
        Assert.Equal(
            ["g_feed", "g_deep", "g_last", "global DAY"], (await Admin.ReadAsync("jobs/g_deep/graph"))["nodes"].Each("name"));
    }

    [Fact]
    public async Task A_run_lists_every_try_in_its_box_and_links_to_its_workflow()
    {
        await fixture.Live.LoadAsync(Box("r#box")
            + Command("r_flaky", "box_name: r#box\nn_retrys: 1", "mkdir r_tried && exit 4; true"));
        await RunAsync("r#box", JobStatus.Success);

        var history = await Admin.ReadAsync("jobs/r%23box/runs");
        var run = Assert.Single(history["runs"]!.AsArray())!;
        Assert.Equal(["r#box 0", "r_flaky 1"], history["jobs"].Each("name", "depth"));
        Assert.Equal(["r#box 1 SUCCESS", "r_flaky 1 FAILURE", "r_flaky 2 SUCCESS"], run["tries"].Each("job", "try", "status"));
        Assert.Empty((await Admin.ReadAsync($"jobs/r%23box/runs?before={run["run"]}"))["runs"]!.AsArray());

        var link = $"{(await Admin.ReadAsync("jobs/r_flaky"))["temporal_url"]}".Split("?query=");
        Assert.Equal("http://temporal.test/namespaces/ops/workflows", link[0]);
        await Eventually.EqualAsync(
            1, async () => await fixture.Live.Temporal.ListWorkflowsAsync(Uri.UnescapeDataString(link[1])).CountAsync());
    }

    [Fact]
    public async Task A_log_file_is_read_only_if_it_really_lies_in_an_allowed_folder()
    {
        var (logs, others) = (fixture.Live.PathOf("logs"), fixture.Live.PathOf("logs-of-others"));
        Directory.CreateDirectory(logs);
        Directory.CreateDirectory(others);
        Directory.CreateSymbolicLink($"{logs}/link", others);
        Dictionary<string, string> files = new()
        {
            ["in"] = $"{logs}/a",
            ["near"] = $"{others}/b",
            ["up"] = $"{logs}/../logs-of-others/c",
            ["link"] = $"{logs}/link/d",
        };
        await fixture.Live.LoadAsync(
            Box("f_box") + string.Concat(
                files.Select(file => Command($"f_{file.Key}", $"box_name: f_box\nstd_out_file: {file.Value}", "echo paid"))));
        await RunAsync("f_box", JobStatus.Success);

        (await Admin.GetAsync("jobs/f_in/log")).Fails(502, "asrcs_config -a -d");
        fixture.LogFolders.Add(logs);
        Assert.Equal("paid\n", $"{(await Admin.ReadAsync("jobs/f_in/log"))["text"]}");
        foreach (var path in (string[])["f_near/log", "f_up/log", "f_link/log", "f_near/log/content"])
            (await Admin.GetAsync($"jobs/{path}")).Fails(502, "no folder that the console may read");
    }

    [Fact]
    public async Task A_long_log_shows_its_end_and_downloads_whole_for_those_with_a_right_to_its_job()
    {
        await fixture.Live.LoadAsync(Command("long", command: "seq 100000"));
        (await Admin.GetAsync("jobs/long/log")).Fails(404, "has not run");
        await RunAsync("long", JobStatus.Success);
        var whole = string.Concat(Enumerable.Range(1, 100_000).Select(line => $"{line}\n"));

        Assert.Equal(whole[^65536..], $"{(await Admin.ReadAsync("jobs/long/log"))["text"]}");
        Assert.Equal(whole, (await fixture.ApiAs("operator").GetAsync("jobs/long/log/content")).Text);
        (await fixture.ApiAs("joe").GetAsync("jobs/long/log")).Fails(403, "joe has no execute permission on long");
        (await fixture.ApiAs("joe").GetAsync("jobs/long/log/content")).Fails(403, "joe has no execute permission on long");
    }

    [Fact]
    public async Task An_event_is_judged_as_its_user_counts_once_by_its_id_and_says_when_it_did_nothing()
    {
        await fixture.Live.LoadAsync(Command("e_janes", "owner: jane\nstatus: ON_HOLD"));
        var (jane, start) =
            (fixture.ApiAs("jane"), new { @event = "STARTJOB", job = "e_janes", id = "once", comment = "why not" });

        (await fixture.ApiAs("joe").PostAsync("sent-events", start)).Fails(403, "joe has no execute permission");
        (await jane.PostAsync("sent-events", new { start.@event, start.job, time = "23:00" })).Fails(400, "'time'");
        var id = (await jane.PostAsync("sent-events", start)).Json["id"];
        Assert.Equal($"{id}", $"{(await jane.PostAsync("sent-events", start)).Json["id"]}");
        await Eventually.PassesAsync(async () =>
            Assert.StartsWith(
                "STARTJOB did nothing", $"{(await jane.ReadAsync($"sent-events/{id}"))["note"]}", StringComparison.Ordinal));

        Assert.Contains("STARTJOB jane why not", (await jane.ReadAsync("events?job=e_janes")).Each("event", "sender", "text"));
        Assert.Equal(
            2, fixture.Live.Count("audit where job_name = 'e_janes' and (entity, type) in (('jane', 'S'), ('joe', 'A'))"));
    }

    [Fact]
    public async Task A_time_that_has_passed_and_another_event_s_id_are_refused()
    {
        await fixture.Live.LoadAsync(Command("mistyped"));
        var hold = new { @event = "JOB_ON_HOLD", job = "mistyped", id = "taken" };
        Assert.Equal(202, (await Admin.PostAsync("sent-events", hold)).Status);

        (await Admin.PostAsync("sent-events", hold with { @event = "JOB_OFF_HOLD" })).Fails(409, "nothing was sent");
        (await Admin.PostAsync("sent-events", new { @event = "STARTJOB", hold.job, at = "2020-01-01T08:00" }))
            .Fails(400, "has passed");
        Assert.Equal(1, fixture.Live.Count("sent_event where payload->>'job' = 'mistyped'"));
    }

    [Fact]
    public async Task A_future_event_is_listed_until_somebody_with_the_right_cancels_it()
    {
        await fixture.Live.LoadAsync(Command("later"));
        var id = (await Admin.PostAsync("sent-events", new { @event = "STARTJOB", job = "later", at = "2099-01-01T08:00" }))
            .Json["id"];
        Assert.Equal(["2099-01-01T08:00:00Z"], (await Admin.ReadAsync("sent-events?job=later")).Each("due_at"));

        (await fixture.ApiAs("joe").DeleteAsync($"sent-events/{id}")).Fails(403, "no execute permission");
        Assert.Equal(204, (await Admin.DeleteAsync($"sent-events/{id}")).Status);
        Assert.Empty((await Admin.ReadAsync("sent-events?job=later")).AsArray());
        (await Admin.DeleteAsync($"sent-events/{id}")).Fails(409, "has not come");
    }

    [Fact]
    public async Task An_alarm_is_answered_by_those_who_may_execute_its_job()
    {
        await fixture.Live.LoadAsync(Command("a_janes", "owner: jane"));
        fixture.Live.Send(new SentEvent(EventKind.Alarm) { Job = "a_janes", Alarm = Alarm.JobFailure });
        fixture.Live.Send(new SentEvent(EventKind.Alarm) { Alarm = Alarm.DatabaseProblem });
        await Eventually.TrueAsync(() => fixture.Live.Alarms().Contains(Alarm.DatabaseProblem));
        var ids = (await Admin.ReadAsync("alarms?limit=2")).Each("id").Select(long.Parse).ToArray();
        var (jane, own) = (fixture.ApiAs("jane"), new[] { ids[1] });

        (await fixture.ApiAs("joe").PostAsync("alarms/responses", new { ids = own, state = "CLOSED" }))
            .Fails(403, "no execute permission");
        (await jane.PostAsync("alarms/responses", new { ids, state = "CLOSED" })).Fails(403, "only the exec superuser");
        var before = $"{(await jane.ReadAsync("instance"))["version"]}";
        Assert.Equal(
            ["OPEN"], (await jane.PostAsync("alarms/responses", new { ids = own, response = "Mine" })).Json.Each("state"));
        Assert.NotEqual(before, $"{(await jane.ReadAsync("instance"))["version"]}");
        var closed = await fixture.ApiAs("operator")
            .PostAsync("alarms/responses", new { ids, state = "CLOSED", response = "Done" });
        Assert.Equal(["CLOSED operator Done", "CLOSED operator jane: Mine\nDone"], closed.Json.Each("state", "by", "response"));
    }

    [Fact]
    public async Task A_machine_shows_its_load_and_who_waits_for_it()
    {
        const string Loaded = "box_name: q_box\nmachine: small\njob_load: 6\npriority: 1";
        await fixture.Live.LoadAsync(
            "insert_machine: small\nnode_name: m1\nmax_load: 10\n" + Box("q_box") + Command("q_1", Loaded, "AWAIT q")
            + Command("q_2", Loaded));
        fixture.Live.Send(EventKind.StartJob, "q_box");
        await fixture.Live.ReachesAsync("q_1", JobStatus.Running);
        await fixture.Live.ReachesAsync("q_2", JobStatus.QueueWait);

        var small = (await Admin.ReadAsync("machines")).AsArray().Single(machine => $"{machine!["name"]}" == "small")!;
        Assert.Equal("6 of 10", $"{small["load"]} of {small["max_load"]}");
        Assert.Equal(["q_1", "q_2"], [.. small["running"].Each("job"), .. small["queue"].Each("job")]);
        Assert.Equal(["machine_full"], (await Admin.ReadAsync("jobs/q_2/why"))["causes"].Each("kind"));
        fixture.Live.Open("q");
    }

    private async Task RunAsync(string job, JobStatus end)
    {
        fixture.Live.Send(EventKind.StartJob, job);
        await fixture.Live.ReachesAsync(job, end);
    }
}
