using System.Text.Json.Nodes;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

public sealed class EditingTests(ConsoleFixture fixture) : IClassFixture<ConsoleFixture>
{
    private ApiClient Admin => fixture.Admin;

    [Fact]
    public async Task A_job_s_own_text_changes_nothing_and_a_line_that_is_taken_out_unsets_its_attribute()
    {
        await fixture.Live.LoadAsync(Command("own", "owner: jane\nn_retrys: 2\nenvvars: A=1\nenvvars: B=2", "echo \"a: b\""));
        var jil = $"{(await Admin.ReadAsync("jobs/own"))["jil"]}";
        Assert.Empty((await CheckAsync(jil))["changes"]!.AsArray());

        jil = jil.Replace("n_retrys: 2\n", "", StringComparison.Ordinal).Replace("owner: jane\n", "", StringComparison.Ordinal);
        var change = Assert.Single((await CheckAsync(jil))["changes"]!.AsArray())!;
        Assert.Equal("""[{"name":"n_retrys","from":["2"],"to":[]}]""", change["attributes"]!.ToJsonString());
        Assert.Equal(2, fixture.Live.Job("own").Saved.Retries);

        Assert.Equal(200, (await fixture.ApiAs("jane").PostAsync("jil", new { jil })).Status);
        Assert.Equal((0, "jane"), (fixture.Live.Job("own").Saved.Retries, fixture.Live.Job("own").Saved.Owner));
        Assert.Equal(1, fixture.Live.Count("audit where job_name = 'own' and entity = 'jane'"));
    }

    [Fact]
    public async Task A_check_sees_the_text_together_with_the_stored_jobs()
    {
        await fixture.Live.LoadAsync(Command("c_first") + Command("c_second", "condition: s(c_first)"));
        var review = await CheckAsync("update_job: c_first\ncondition: s(c_second)\n\ninsert_job: c_new\ncomand: true\n");

        Assert.Contains("warning 2 never-starts", review["findings"].Each("severity", "line", "code"));
        Assert.Contains("error 5", review["findings"].Each("severity", "line"));
    }

    [Fact]
    public async Task The_changes_include_what_follows_from_a_statement()
    {
        await fixture.Live.LoadAsync(Box("d_box") + Command("d_member", "box_name: d_box") + Command("d_old")
            + Command("d_once"));
        var review =
            await CheckAsync("delete_box: d_box\nrename_job: d_old\nnew_name: d_new\noverride_job: d_once\ncommand: false\n");

        Assert.Equal(
            ["add d_new", "delete d_box", "delete d_member", "delete d_old", "override d_once"],
            review["changes"].Each("action", "name").Order(StringComparer.Ordinal));
    }

    [Fact]
    public async Task A_box_that_is_deleted_and_inserted_again_keeps_the_members_that_the_text_gives_it()
    {
        var jil = Box("r_box") + Command("r_member", "box_name: r_box");
        await fixture.Live.LoadAsync(jil);

        Assert.Equal(200, (await Admin.PostAsync("jil", new { jil = $"delete_box: r_box\n{jil}" })).Status);

        Assert.Equal(1, fixture.Live.Count("job where box_name = 'r_box'"));
    }

    [Fact]
    public async Task Nothing_is_saved_after_an_error_a_refusal_or_another_s_change()
    {
        await fixture.Live.LoadAsync(Command("s_janes", "owner: jane"));
        var fine = Command("s_fine");
        var revision = (long)(await CheckAsync(fine))["revision"]!;
        await fixture.Live.LoadAsync(Command("s_meanwhile"));
        var (joe, stolen) = (fixture.ApiAs("joe"), new { jil = fine + Command("s_janes", command: "id") });

        (await Admin.PostAsync("jil", new { jil = fine, revision })).Fails(409, "changed since the check");
        (await Admin.PostAsync("jil", new { jil = fine + "update_job: s_absent\nn_retrys: 1" }))
            .Fails(400, "s_absent is not defined");
        (await Admin.PostAsync("jil", new { jil = fine + "insert_job: s_janes\n" })).Fails(400, "nothing was saved");
        (await joe.PostAsync("jil", stolen)).Fails(403, "joe has no edit permission on s_janes");
        Assert.Equal(["not-permitted"], (await joe.PostAsync("jil/check", stolen)).Json["findings"].Each("code"));
        Assert.Equal(0, fixture.Live.Count("job where name = 's_fine'"));
    }

    [Fact]
    public async Task A_check_shows_a_machine_s_key_to_nobody_who_may_not_change_it()
    {
        await fixture.Live.LoadAsync("insert_machine: keyed\nkey_to_agent: hush\n");
        var replace = new { jil = "insert_machine: keyed\nmax_load: 1\n" };

        Assert.Contains("hush", (await Admin.PostAsync("jil/check", replace)).Text, StringComparison.Ordinal);
        Assert.DoesNotContain(
            "hush", (await fixture.ApiAs("joe").PostAsync("jil/check", replace)).Text, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_monitor_is_saved_and_replaced_like_a_job()
    {
        foreach (var tracked in (string[])["failure", "success"])
            Assert.Equal(
                200, (await Admin.PostAsync("jil", new { jil = $"insert_monbro: watch\nmode: m\n{tracked}: y\n" })).Status);

        Assert.EndsWith(
            "mode: m\nsuccess: y", Assert.Single((await Admin.ReadAsync("monitors")).Each("jil")), StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_calendar_is_previewed_saved_over_what_was_read_and_kept_while_it_is_used()
    {
        const string Holidays = "calendar: uk/holidays\n01/31/2030 00:00\n";
        const string MonthEnd = "extended_calendar: month_end\nholcal: uk/holidays\nholiday: P\ncondition: EOMWORK\n";
        (await fixture.ApiAs("operator").PostAsync("calendars", new { text = Holidays })).Fails(403, "only the edit superuser");
        Assert.Equal(200, (await Admin.PostAsync("calendars", new { text = Holidays, previous = "" })).Status);
        (await Admin.PostAsync("calendars", new { text = Holidays, previous = "" })).Fails(409, "exists already");
        (await Admin.PostAsync("calendars", new { text = "calendar: x\n13/13/2030" })).Fails(400, "line 2");

        var preview = await Admin.PostAsync("calendars/preview", new { text = MonthEnd, from = "2030-01-01", to = "2030-02-28" });
        Assert.Equal("""["2030-01-30","2030-02-28"]""", preview.Json["days"]!.ToJsonString());
        Assert.Equal(6, (await Admin.PostAsync("calendars", new { text = MonthEnd })).Json["next_dates"]!.AsArray().Count);
        (await Admin.DeleteAsync("calendars?name=uk/holidays")).Fails(400, "month_end uses it");
        Assert.Equal(204, (await Admin.DeleteAsync("calendars?name=month_end")).Status);
        Assert.Equal(["uk/holidays standard"], (await Admin.ReadAsync("calendars")).Each("name", "kind"));
    }

    private async Task<JsonNode> CheckAsync(string jil) => (await Admin.PostAsync("jil/check", new { jil })).Json;
}
