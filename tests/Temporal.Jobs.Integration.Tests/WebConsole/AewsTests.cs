using System.Text.Json.Nodes;
using System.Xml.Linq;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Aews;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

public sealed class AewsTests(AewsFixture fixture) : IClassFixture<AewsFixture>
{
    private readonly ApiClient _admin = fixture.AewsAs("admin");

    private ApiClient Json => _admin.With("Accept", "application/json");

    [Theory]
    [InlineData("jobName==*y_h*", "pay_hours")]
    [InlineData("boxname==pay", "pay_hours pay_slips")]
    [InlineData("name==pay*;boxName==", "pay payXhours")]
    [InlineData("name==pay%25", "")]
    [InlineData("name==feed,group==night;owner!=jane", "feed pay_slips")]
    [InlineData("(name==feed,group==night);owner==jane", "feed pay_hours")]
    [InlineData("jobType==BOX;status==8;status==inactive;strStatus==IN*", "pay")]
    [InlineData("description=='a <b> %26 c'", "pay_hours")]
    [InlineData("name=gt=payX;name=le=pay_hours;runNum=lt=1", "payXhours pay_hours")]
    [InlineData("name==pay*&index=1&count=2", "payXhours pay_hours")]
    [InlineData("name==pay*;ntry==0&index=1&count=2", "payXhours pay_hours")]
    [InlineData("name==pay*;startTime=gt=2020-01-01T00:00:00Z", "")]
    public async Task A_filter_selects_the_same_jobs_in_the_database_and_in_memory(string filter, string names)
    {
        foreach (var path in (string[])[$"/AEWS/job?filter={filter}", $"/AEWS/job-run-info?filter=ntry=ge=0;{filter}"])
            Assert.Equal(names, string.Join(' ', (await Json.ReadAsync(path))["job"].Each("name")));
    }

    [Theory]
    [InlineData("filter=name", "a test such as")]
    [InlineData("filter=name==a;", "at its end")]
    [InlineData("filter=(name==a", "needs )")]
    [InlineData("filter=name===a", "a test such as")]
    [InlineData("filter=colour==red", "no field")]
    [InlineData("filter=status==GREEN", "status's number or name")]
    [InlineData("filter=endTime=gt=today", "a time such as")]
    [InlineData("filter=((((((((((((((((((((((((name==a", "too deeply")]
    [InlineData("filter=name==%00", "NUL")]
    [InlineData("filter=name==a&filter=name==b", "more than once")]
    [InlineData("count=-1", "0 or more")]
    [InlineData("fliter=name==a", "no parameter")]
    public async Task A_bad_query_is_refused_with_its_cause(string query, string cause) =>
        (await Json.GetAsync($"/AEWS/job?{query}")).Says(400, cause);

    [Fact]
    public async Task The_format_follows_the_suffix_and_then_Accept_and_is_otherwise_XML()
    {
        foreach (var reply in await Task.WhenAll(
            _admin.GetAsync("/AEWS/job/pay_hours"), Json.GetAsync("/AEWS/api/job/pay_hours.xml/"),
            _admin.With("Accept", "application/json;q=0.5, text/xml").GetAsync("/AEWS//job.xml?name=pay_hours")))
        {
            var job = Assert.Single(XDocument.Parse(reply.Text).Root!.Elements("job"));
            Assert.Equal(("8", "a <b> & c"), (job.Element("status")!.Value, job.Element("description")!.Value));
        }
        Assert.Equal(
            ["pay_hours CMD pay 8 INACTIVE"],
            (await _admin.ReadAsync("/AEWS/job/pay_hours.json"))["job"]
                .Each("name", "jobType", "boxName", "status", "strStatus"));
        Assert.Equal(["feed.xml"], (await Json.ReadAsync("/AEWS/job/feed.xml"))["job"].Each("name"));
        Assert.Equal(406, (await _admin.With("Accept", "text/csv").GetAsync("/AEWS/job")).Status);
        Assert.Equal(406, (await Json.GetAsync("/AEWS/jil/job")).Status);
        Assert.Equal(406, (await Json.GetAsync("/AEWS/calendar/standard")).Status);
        (await _admin.GetAsync("/AEWS/job/none.xml")).Says(404, "<message>CAUAJM_E_50027 Invalid Job Name: none</message>");
        (await _admin.GetAsync("/AEWS/jobs")).Says(404, "no route");
        (await _admin.GetAsync("/AEWS/event/start-job")).Says(405, "POST");
    }

    [Fact]
    public async Task JIL_and_calendars_are_what_the_commands_print()
    {
        var export = (await fixture.Cli.RunAsync("autorep", "-J", "pay", "-q")).Succeeded();
        Assert.Contains("insert_job: pay_slips", export, StringComparison.Ordinal);
        Assert.Equal(export, (await _admin.With("Accept", "text/plain, */*").GetAsync("/AEWS/jil/job?name=pay")).Text);
        (await _admin.GetAsync("/AEWS/jil/job")).Says(200, "insert_job: feed.xml");
        (await _admin.GetAsync("/AEWS/jil/job?name=pay_hour_")).Says(404, "CAUAJM_E_50027");
        (await _admin.GetAsync("/AEWS/jil/machine?name=m1")).Says(200, "insert_machine: m1");

        Assert.Equal(200, (await fixture.Admin.PostAsync("calendars", new { text = "calendar: days\n12/24/2090" })).Status);
        (await _admin.GetAsync("/AEWS/calendar/standard?name=days")).Says(200, "12/24/2090");
        (await _admin.GetAsync("/AEWS/calendar/standard/")).Says(200, "calendar: days");
        Assert.Equal(404, (await _admin.GetAsync("/AEWS/calendar/extended?name=days")).Status);
    }

    [Fact]
    public async Task Machines_resources_globals_and_dependencies_are_listed()
    {
        await fixture.Live.LoadAsync("insert_resource: licence res_type: R amount: 3");
        fixture.Live.Execute("insert into global_value values ('DAY', e'a\\x01b', now())");
        Assert.Equal(["m1 0"], (await Json.ReadAsync("/AEWS/machine/M1"))["machine"].Each("name", "currentLoad"));
        Assert.Equal(
            ["licence R 3"],
            (await Json.ReadAsync("/AEWS/virtual-resource?filter=amount=gt=2"))["virtualResource"]
                .Each("name", "type", "available"));
        var global = XDocument.Parse((await _admin.GetAsync("/AEWS/global-var/DAY")).Text);
        Assert.Equal("a\uFFFDb", global.Descendants("value").Single().Value);
        (await Json.GetAsync("/AEWS/global-var/NIGHT")).Says(404, "CAUAJM_E_50005");
        (await Json.GetAsync("/AEWS/job-dependencies/pay_hours/")).Says(200, "\"predecessor\":[],\"successor\":[\"pay_slips\"]");
        (await Json.GetAsync("/AEWS/job/pay_slips/dependencies")).Says(200, "\"predecessor\":[\"pay_hours\"]");
    }

    [Fact]
    public async Task Under_a_later_release_a_job_on_no_exec_shows_only_its_status()
    {
        await fixture.Live.LoadAsync(Command("skipped"));
        fixture.Live.Execute("""
            update job_state set status = 16, state = state || '{"no_exec": true}'
            where job_id = (select id from job where name = 'skipped')
            """);
        Assert.Equal(["skipped 16"], await StatusesAsync(16));
        fixture.Live.Execute("""update instance set settings = '{"release": "12"}'""");
        Assert.Equal(["skipped 8"], await StatusesAsync(8));
        Assert.Empty(await StatusesAsync(16));
        (await _admin.RunAsync("autorep -j none")).Says(200, "CAUAJM_E_50027");
        fixture.Live.Execute("update instance set settings = null");

        async Task<string[]> StatusesAsync(int status) =>
            (await Json.ReadAsync($"/AEWS/job?filter=name==skipped;status=={status}"))["job"].Each("name", "status");
    }

    [Fact]
    public async Task Every_action_stores_its_event_for_each_job_that_it_names()
    {
        foreach (var action in EventActions.All)
        {
            var (target, jobs) = action.Target switch
            {
                "jobName" => ("feed", "feed"),
                "groupName" => ("night", "pay_hours pay_slips"),
                "applicationName" => ("payroll", "pay pay_hours"),
                _ => ("m1", ""),
            };
            var body = new Dictionary<string, object>
            {
                [action.Target ?? "value"] = target,
                ["comment"] = action.Name,
                ["jobStatus"] = 4,
                ["signal"] = (int[])[2, 9],
                ["response"] = "yes",
                ["priority"] = "3",
                ["alarm"] = "CHASE",
                ["value"] = "",
            };
            (await Json.PostAsync($"/AEWS/api/event/{action.Name}/", body)).Says(201, action.Kind.AutoSysName());
            var stored = Waiting(action.Name);
            Assert.Equal(jobs, string.Join(' ', stored.Select(each => each.Event.Job)));
            Assert.All(stored, each => Assert.Equal((action.Kind, "admin"), (each.Event.Kind, each.Sender)));
        }
        Assert.Equal(JobStatus.Success, Waiting("change-status-job")[0].Event.Status);
        Assert.Equal([2, 9], Waiting("send-signal-job")[0].Event.Signals);
        Assert.Equal(
            [EventKind.ForceStartJob, EventKind.OnHold, EventKind.OffIce, EventKind.KillJob],
            ((string[])["force-start-job", "hold-job", "off-ice-job", "cancel-job"]).Select(name => Waiting(name)[0].Event.Kind));
    }

    [Fact]
    public async Task An_event_may_come_as_XML_name_itself_or_wait_for_a_time()
    {
        var xml = "<?xml version='1.0'?>\n<event>\n <jobName>feed</jobName>\n <comment>as xml</comment>\n</event>";
        Assert.Equal(201, (await _admin.PostTextAsync("/AEWS/event/hold-job", xml)).Status);
        var later = new { eventTypeStr = "STARTJOB", jobName = "feed", comment = "later", time = "2090-01-01T00:00:00Z" };
        Assert.Equal(201, (await _admin.PostAsync("/AEWS/event", later)).Status);
        Assert.Equal(("feed", 2090), (Waiting("as xml")[0].Event.Job, Waiting("later")[0].DueAt.InUtc().Year));
    }

    [Theory]
    [InlineData("start-job", """{"jobName": "none"}""", 404, "CAUAJM_E_50027")]
    [InlineData("start-job", """{"jobName": "pay*"}""", 404, "CAUAJM_E_50027")]
    [InlineData("start-group", """{"groupName": "nigh_"}""", 404, "no job has the group")]
    [InlineData("start-job", """{"groupName": "night"}""", 400, "needs jobName")]
    [InlineData("start-job", """{"jobName": "feed", "group": "night"}""", 400, "only one of")]
    [InlineData("start-job", """{"jobName": "feed", "jobName": "pay"}""", 400, "twice")]
    [InlineData("start-job", """{"jobName": "feed", "tmie": "23:59"}""", 400, "no field")]
    [InlineData("start-job", """{"jobName": "feed", "time": "2020-01-01 00:00"}""", 400, "has passed")]
    [InlineData("start-job", """{"jobName": "feed", "event": "KILLJOB"}""", 400, "sends STARTJOB")]
    [InlineData("start-job", """{"jobName": {"a": 1}}""", 400, "plain fields")]
    [InlineData("start-job", "jobName=feed", 400, "JSON")]
    [InlineData("start-job", "", 400, "no body")]
    [InlineData("start-job", "<!DOCTYPE e [<!ENTITY j 'feed'>]><e><jobName>&j;</jobName></e>", 400, "DTD")]
    [InlineData("change-status-job", """{"jobName": "feed"}""", 400, "(jobStatus)")]
    [InlineData("send-signal-job", """{"jobName": "feed", "signal": 99}""", 400, "from 1 to 64")]
    [InlineData("launch-job", """{"jobName": "feed"}""", 404, "no route")]
    public async Task A_bad_event_is_refused_and_not_stored(string action, string body, int status, string cause)
    {
        var before = fixture.Live.Count("sent_event");
        (await Json.PostTextAsync($"/AEWS/event/{action}", body)).Says(status, cause);
        Assert.Equal(before, fixture.Live.Count("sent_event"));
    }

    [Fact]
    public async Task JIL_is_applied_a_statement_at_a_time_and_the_answer_says_whether_all_went_in()
    {
        var loaded = (await _admin.PostTextAsync("/AEWS/jil", Command("deployed"))).Json;
        Assert.Equal(("success", 0), ($"{loaded["status"]}", (int)loaded["rc"]!));
        Assert.Contains("Database Change WAS Successful", $"{loaded["output"]}", StringComparison.Ordinal);
        Assert.Equal("admin", fixture.Live.Job("deployed").Saved.Owner);

        var again = (await _admin.PostTextAsync("/AEWS/jil", Command("deployed") + Command("second"))).Json;
        Assert.Equal(("failed", 1), ($"{again["status"]}", (int)again["rc"]!));
        Assert.Equal(1, fixture.Live.Count("job where name = 'second'"));
        (await _admin.PostTextAsync("/AEWS/jil", "/* nothing */")).Says(200, "\"status\":\"failed\"");
    }

    [Fact]
    public async Task A_command_answers_200_with_its_lines_whether_or_not_it_succeeds()
    {
        var printed = (await fixture.Cli.RunAsync("autorep", "-j", "pay", "-w")).Succeeded();
        Assert.Equal(printed.Split('\n')[..^1], Lines((await _admin.RunAsync("autorep  -j 'pay' -w")).Json["stdOut"]));
        Assert.Equal(["INACTIVE"], Lines((await _admin.RunAsync("autostatus -J pay")).Json["stdOut"]));
        (await _admin.RunAsync("job_depends -c -J pay_slips")).Says(200, "pay_hours");

        foreach (var (command, cause) in new[] { ("autorep -j none", "none"), ("autorep --nonsense", "no option") })
        {
            var failed = (await _admin.RunAsync(command)).Json;
            Assert.Null(failed["stdOut"]);
            Assert.Contains(cause, Lines(failed["stdErr"])[0], StringComparison.Ordinal);
        }
    }

    private static string[] Lines(JsonNode? list) => [.. list!.AsArray().Select(line => $"{line}")];

    private List<StoredSentEvent> Waiting(string comment) =>
        fixture.Live.Database.Use(sql => SentEvents.Waiting(sql, null, 1000))
            .FindAll(each => each.Event.Comment == comment || each.Event.Comment == $"yes ({comment})");
}

public sealed class AewsRunTests(RunningConsoleFixture fixture) : IClassFixture<RunningConsoleFixture>
{
    [Fact]
    public async Task A_job_that_is_started_here_shows_its_run()
    {
        var client = AewsFixture.WithPassword(new(fixture.Url), fixture.TokenOf("admin")).With("Accept", "application/json");
        await fixture.Live.LoadAsync(Command("fails", command: "exit 3"));
        Assert.Equal(201, (await client.PostAsync("/AEWS/event/force-start-job", new { jobName = "fails" })).Status);
        await fixture.Live.ReachesAsync("fails", JobStatus.Failure);

        var runs = (await client.ReadAsync("/AEWS/job-run-info?filter=exitCode=gt=0;endTime=gt=2020-01-01T00:00:00Z"))["job"];
        Assert.Equal(["fails 5 FAILURE 3 1 m1"], runs.Each("name", "status", "strStatus", "exitCode", "ntry", "runMachine"));
        Assert.Matches(@"^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\dZ$", runs.Each("startTime")[0]);
    }
}
