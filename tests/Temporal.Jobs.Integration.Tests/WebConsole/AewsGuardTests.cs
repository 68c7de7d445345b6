using Temporal.Jobs.Cli.Hosting.ConsoleCommands;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;
using Temporal.Jobs.WebConsole.Aews;
using Temporal.Jobs.WebConsole.Hosting;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

public sealed class AewsGuardTests(AewsFixture fixture) : IClassFixture<AewsFixture>
{
    private readonly ApiClient _admin = fixture.AewsAs("admin");

    private ApiClient Nobody => new(fixture.Url);

    [Fact]
    public async Task Every_route_needs_a_token_and_asks_for_it_as_Basic()
    {
        foreach (var route in AewsRoutes.All)
        {
            var reply = await Nobody.SendAsync(new(route.Method), $"/aews/{route.Template}");
            Assert.Equal((401, "Basic"), (reply.Status, reply.Headers.WwwAuthenticate.Single().Scheme));
        }
    }

    [Fact]
    public async Task Only_a_valid_token_signs_in_and_Basic_opens_nothing_but_AEWS()
    {
        var token = fixture.Credentials.AddToken("gone", new("ci", Engine.Access.SenderKind.Console), null, "test")!;
        ApiClient[] ways =
        [
            AewsFixture.WithPassword(Nobody, token), Nobody.With("X-AUTH-TOKEN", token),
            Nobody.With("Authorization", $"Bearer {token}"),
        ];
        foreach (var client in ways) Assert.Equal(200, (await client.GetAsync("/AEWS/job")).Status);
        Assert.Equal(401, (await ways[0].GetAsync("jobs")).Status);

        fixture.Credentials.RevokeToken("gone", "test");
        ApiClient[] others =
        [
            AewsFixture.WithPassword(Nobody, ""), AewsFixture.WithPassword(Nobody, fixture.Link("admin").Split("code=")[1]),
            Nobody.With("Authorization", "Basic AAA"), await Nobody.SignInAsync(fixture.Link("admin")),
        ];
        foreach (var client in ways.Concat(others)) Assert.Equal(401, (await client.GetAsync("/AEWS/job")).Status);
    }

    [Fact]
    public async Task A_request_from_another_site_or_for_another_host_or_format_changes_nothing()
    {
        var (start, before) = (new { jobName = "feed" }, fixture.Live.Count("sent_event"));
        (await _admin.With("Origin", "http://other.test").PostAsync("/AEWS/event/start-job", start)).Says(403, "another site");
        (await _admin.With("Sec-Fetch-Site", "same-site").GetAsync("/AEWS/job")).Says(403, "another site");
        (await _admin.With("Host", "other.test").PostAsync("/AEWS/event/start-job", start)).Says(421, "asrcs_config");
        Assert.Equal(406, (await _admin.With("Accept", "text/csv").PostAsync("/AEWS/event/start-job", start)).Status);
        Assert.Equal(before, fixture.Live.Count("sent_event"));
    }

    [Fact]
    public async Task Events_and_JIL_have_the_token_s_rights_and_are_audited()
    {
        var (jane, before) = (fixture.AewsAs("jane"), fixture.Live.Count("sent_event"));
        (await jane.PostAsync("/AEWS/event/start-job", new { jobName = "pay_slips" })).Says(403, "no execute permission");
        (await jane.PostAsync("/AEWS/event/hold-group", new { groupName = "night" })).Says(403, "pay_slips");
        (await jane.PostAsync("/AEWS/event/machine-offline", new { machineName = "m1" })).Says(403, "exec superuser");
        (await jane.PostTextAsync("/AEWS/jil", "delete_job: pay_slips")).Says(403, "\"status\":\"failed\"");
        (await jane.PostTextAsync("/AEWS/jil", Command("as_root", "owner: root"))).Says(403, "edit superuser");
        Assert.Equal(before, fixture.Live.Count("sent_event"));
        Assert.Equal(1, fixture.Live.Count("job where name in ('pay_slips', 'as_root')"));
        Assert.Equal(5, fixture.Live.Count("audit where entity = 'jane' and lines::text like '%refused%'"));

        Assert.Equal(201, (await jane.PostAsync("/AEWS/event/start-job", new { jobName = "pay_hours" })).Status);
        (await jane.PostTextAsync("/AEWS/jil", "update_job: pay_hours n_retrys: 1")).Says(200, "success");
        Assert.Equal(1, fixture.Live.Count("sent_event where sender = 'jane' and door = 'Console'"));
        Assert.Equal(2, fixture.Live.Count("audit where entity = 'jane' and job_name = 'pay_hours' and type in ('S', 'J')"));
    }

    [Fact]
    public async Task A_token_s_user_is_no_superuser_even_where_none_is_named()
    {
        fixture.Live.Execute("create table named as select * from access; delete from access");
        var reply = await fixture.AewsAs("guest").PostTextAsync("/AEWS/jil", "delete_job: payXhours");
        fixture.Live.Execute("insert into access select * from named; drop table named");
        reply.Says(403, "no edit permission");
    }

    [Theory]
    [InlineData("sendevent -E STARTJOB -J feed", 403, "does not run")]
    [InlineData("touch FILE", 403, "does not run")]
    [InlineData("/bin/autorep -J ALL", 403, "does not run")]
    [InlineData("jil", 403, "does not run")]
    [InlineData("xql -c 'select 1'", 403, "does not run")]
    [InlineData("autorep -J ALL -D Host=FILE", 403, "with -D")]
    [InlineData("autorep -J ALL -N 1000", 403, "with -N")]
    [InlineData("autocal_asc -s ALL -E FILE", 403, "writes no file")]
    [InlineData("autocal_asc -s ALL -EFILE", 403, "writes no file")]
    [InlineData("autocal_asc -I FILE", 403, "with -I")]
    [InlineData("autocal_asc --delete -s ALL", 403, "does not run")]
    [InlineData("autocal_asc -D -s ALL", 403, "with -D")]
    [InlineData("autorep -J ALL -q -f FILE", 403, "with -f")]
    [InlineData("autorep -z ALL", 403, "with -z")]
    [InlineData("autoaggr -d -J -o FILE", 403, "with -o")]
    [InlineData("autocal_asc", 403, "only with")]
    [InlineData("autotimezone -l -t IST-5:30", 403, "with -t")]
    [InlineData("monbro -N ALL", 403, "only with -q")]
    [InlineData("autostatus -J feed -S OTHER", 200, "only the instance")]
    [InlineData("autorep -J ALL; touch FILE", 400, "no shell")]
    [InlineData("autorep -J ALL > FILE", 400, "no shell")]
    [InlineData("autorep -J $(touch FILE)", 400, "no shell")]
    [InlineData("autorep -J ALL\ntouch FILE", 400, "one line")]
    [InlineData("autorep -J 'ALL", 400, "not closed")]
    [InlineData("autostatus -J \"`touch FILE`\"", 200, "touch")]
    public async Task A_command_can_only_read_this_instance(string command, int status, string cause)
    {
        var (file, refusals) = (fixture.Live.PathOf($"{Guid.NewGuid():N}"), Refusals());
        var reply = await _admin.RunAsync(command.Replace("FILE", file, StringComparison.Ordinal));
        reply.Says(status, cause);
        Assert.StartsWith("{\"stdErr\":[", reply.Text, StringComparison.Ordinal);
        Assert.False(File.Exists(file));
        Assert.Equal(refusals + (status == 403 ? 1 : 0), Refusals());

        long Refusals() => fixture.Live.Count("audit where entity = 'admin' and lines::text like '%the console%'");
    }

    [Fact]
    public void Every_flag_that_is_allowed_exists()
    {
        foreach (var offered in ReadOnlyCommands.All)
        {
            var flags = offered.Create(new("", TextWriter.Null, TextWriter.Null)).Options.Select(flag => flag.Name);
            Assert.Empty(offered.Flags.Split(' ').Except(flags).Select(flag => $"{offered.Name} {flag}"));
        }
    }

    [Fact]
    public async Task Neither_an_agent_s_key_nor_a_file_of_the_server_can_be_read()
    {
        await fixture.Live.LoadAsync("insert_machine: keyed key_to_agent: hush");
        var secret = fixture.Cli.WriteFile("secret", "hush");
        (await _admin.PostTextAsync("/AEWS/jil", $"insert_glob: stolen blob_mode: text blob_file: {secret}")).Says(200, "failed");
        foreach (var reply in (Reply[])[await _admin.GetAsync("/AEWS/jil/machine"), await _admin.RunAsync("autorep -M ALL -q")])
        {
            reply.Says(200, "keyed");
            Assert.DoesNotContain("hush", reply.Text, StringComparison.Ordinal);
        }
    }

    [Fact]
    public async Task A_body_and_an_output_have_limits()
    {
        var waiting = _admin.With("Expect", "100-continue");
        Assert.Equal(413, (await waiting.PostTextAsync("/AEWS/jil", new string(' ', (4 << 20) + 1))).Status);
        using var output = new CapturedOutput(default, limit: 3);
        Assert.Throws<ApiException>(() => output.WriteLine("abc"));
    }

    [Fact]
    public async Task Without_its_database_it_answers_503_and_does_not_say_where_that_is()
    {
        using var closed = new ClosedPort();
        using var database = Database.Open($"postgresql://tjobs@{closed.Address}/secret_name", "ACE");
        var reply = await (_admin with { Url = await fixture.ServeAsync(new(), database) }).RunAsync("autorep -J ALL");
        Assert.Equal((503, false), (reply.Status, reply.Text.Contains("secret_name", StringComparison.Ordinal)));
    }
}
