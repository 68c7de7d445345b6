using Npgsql;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Requests;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;
using static Temporal.Jobs.Integration.Tests.AutoSys.Security.LoginFixture;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Security;

public sealed class LoginTests(LoginFixture fixture) : IClassFixture<LoginFixture>
{
    [Fact]
    public async Task The_commands_work_with_a_login_and_act_as_its_user()
    {
        fixture.Cli.WriteFile("own.jil", "insert_job: own\njob_type: b\ndescription: \"a: b\"\n");
        fixture.Cli.WriteFile("own2.jil", "insert_job: own2\njob_type: b\n");

        var output = (await fixture.ShellAsLoginAsync("""
            "$TJOBS" jil -q own.jil; "$TJOBS" apply own2.jil >/dev/null; "$TJOBS" sendevent -E JOB_ON_HOLD -J own
            "$TJOBS" autorep -J 'own%' -q; "$TJOBS" autorep -J own -d; "$TJOBS" autostatus -J own2
            """)).Succeeded();

        await fixture.Live.ReachesAsync("own", JobStatus.OnHold);
        Assert.Equal(2, output.Split('\n').Count(line => line == "owner: jane@taurus"));
        Assert.EndsWith("INACTIVE\n", output, StringComparison.Ordinal);
        Assert.Equal(2, fixture.Live.Count($"audit where job_name = 'own' and entity = '{fixture.Login}'"));
    }

    [Fact]
    public async Task A_command_that_is_refused_says_why_in_one_line_and_is_tracked()
    {
        await fixture.LoadAsync(Job("theirs"));
        fixture.Cli.WriteFile("theirs.jil", "update_job: theirs\ncommand: id\n");

        var sent = await fixture.ShellAsLoginAsync("\"$TJOBS\" sendevent -E STARTJOB -J theirs");
        var loaded = await fixture.ShellAsLoginAsync("\"$TJOBS\" jil -q theirs.jil");

        Assert.StartsWith(
            "sendevent: jane@taurus has no execute permission on theirs", sent.FailedInOneLine(), StringComparison.Ordinal);
        Assert.StartsWith(
            "theirs.jil:1:1: error: jane@taurus has no edit permission", loaded.FailedInOneLine(), StringComparison.Ordinal);
        Assert.Equal("MARK", fixture.Live.Job("theirs").Saved.Command);
        Assert.Equal(0, fixture.Live.Count("sent_event where payload->>'job' = 'theirs'"));
        Assert.Equal([fixture.Login, fixture.Login], fixture.RefusedOn("theirs"));
    }

    [Fact]
    public async Task The_client_loads_starts_and_waits_with_a_login()
    {
        await fixture.LoadAsync(Job("shared", "permission: wx,we,mx,me"));
        using var client = await JobsClient.ConnectAsync(fixture.Address, fixture.Live.Name);

        var loaded = await client.LoadAsync("""
            update_job: shared  command: exit 3  description:
            override_job: shared  command: exit 4
            override_job: shared delete
            insert_machine: m9
            """);
        var run = await client.WaitAsync(await client.SendAsync(new EventRequest(EventType.StartJob, "shared")));

        Assert.Equal((3, 3), (loaded.Applied, run.ExitCode));
        Assert.Contains(loaded.Problems, problem => problem is { Code: Policy.Code, Position.Line: 4 });
    }

    [Fact]
    public async Task The_scheduler_refuses_an_event_that_no_command_checked()
    {
        await fixture.LoadAsync(Job("guarded"));
        var stranger = fixture.NewUser("sender");
        const string Send = "select sendevent('STARTJOB','guarded','','','','')";

        fixture.AsLogin.Use(
            sql => LoginFunctions.Send(sql, new("unchecked", "root", new(EventKind.StartJob) { Job = "guarded" })));
        fixture.Rows(Send, $"Username={fixture.Login};Password={fixture.Login}");
        fixture.Rows(Send, fixture.LoginOf(stranger));

        await fixture.RefusesAsync("guarded", 3);
        Assert.Equal([fixture.Login, fixture.Login, stranger], fixture.RefusedOn("guarded"));
    }

    [Fact]
    public void A_login_writes_no_table_and_reads_only_those_that_reports_need()
    {
        var rights = fixture.Rows($"""
            select relname, has_table_privilege('{fixture.Login}', oid, 'select') from pg_class
            where relnamespace = '{fixture.Live.Database.Schema}'::regnamespace and relkind = 'r'
              and not has_table_privilege('{fixture.Login}', oid, 'insert, update, delete, truncate, trigger')
            """);

        Assert.Equal(fixture.Live.Count("pg_tables where schemaname = current_schema"), rights.Length);
        Assert.Superset(new HashSet<string> { "job|True", "request|False", "work_order|False" }, rights.ToHashSet());
        Assert.DoesNotContain("signing_key|True", rights);
        Assert.Equal(PostgresErrorCodes.InsufficientPrivilege, fixture.RefusalAsLogin("select admit('anybody')"));
        Assert.Equal(
            PostgresErrorCodes.InvalidParameterValue,
            fixture.RefusalAsLogin("""select send_as_login('k', 1, '{"kind": 7}', null)"""));
    }

    [Fact]
    public async Task What_all_jobs_share_is_closed_to_a_login()
    {
        ChangeRequest[] requests =
        [
            new DefinitionChange { SavedCalendars = [new StandardCalendar("days", [])] },
            new DefinitionChange { DeletedCalendars = [new StandardCalendar("days", [])] },
            new DatesChange("days", [new(2030, 1, 1)], Remove: false),
            new TimeZoneEntryChange("here", new("here", TimeZoneKind.Alias, "UTC")),
            new TrackingChange(0),
            new AccessChange([], [new(AccessKind.EditSuperuser, new("jane"))]),
            new PasswordChange("other", LoginRoles.VerifierOf("secret")),
            new Cancellation([new(EventKind.StopDemon)], null),
        ];

        foreach (var request in requests)
        {
            var refusal = await Assert.ThrowsAsync<JobsException>(() => fixture.Jane.ChangeAsync(request));
            Assert.StartsWith("jane@taurus may not", refusal.Message, StringComparison.Ordinal);
        }

        Assert.Equal(requests.Length, fixture.Live.Count("audit where job_name is null and lines::text like '%may not%'"
            + " and lines::text not like '%insert_machine%'"));
    }

    [Fact]
    public async Task A_login_cancels_only_events_that_it_could_send()
    {
        await fixture.LoadAsync(Job("later") + "insert_job: hers\njob_type: b\n");
        SentEvent[] events = [new(EventKind.StartJob) { Job = "later" }, new(EventKind.StartJob) { Job = "hers" }];
        fixture.Administrator.Send([("later", events[0]), ("hers", events[1])], NodaTime.Instant.FromUtc(2090, 1, 1, 0, 0));

        Assert.Throws<JobsException>(() => fixture.Jane.Cancel([events[1], events[0]], null));

        Assert.Equal(1, fixture.Jane.Cancel([events[1]], null));
        Assert.Equal(1, fixture.Live.Count("sent_event where key = 'later' and state = 0"));
    }

    [Fact]
    public async Task A_bad_request_is_answered_and_changes_nothing()
    {
        JilPair[] pairs = [new("job_type", "b", default), new("condition", "s(", default)];
        var box = JilReader.Read("insert_job: bad\njob_type: b\ninsert_job: foreign\njob_type: b\nowner: bob", "").Statements;

        var unreadable = await LoginFunctions.AskAsync(fixture.AsLogin, "{", RequestQueue.Timeout, CancellationToken.None);
        var invalid = await Assert.ThrowsAsync<JobsException>(
            () => fixture.Jane.LoadAsync([new("insert_job", "bad", default, pairs)], verifyReferences: false));
        await Assert.ThrowsAsync<JobsException>(
            () => fixture.Jane.ChangeAsync(new DefinitionChange { Statements = box, PlannedAt = -1 }));
        var partly = await fixture.Jane.PlanAndApplyAsync((_, _) => new() { Statements = box, IsAllOrNothing = true });

        Assert.NotNull(Json.Read<RequestResult>(unreadable!).Error);
        Assert.Contains("not valid JIL", invalid.Message, StringComparison.Ordinal);
        Assert.Equal("foreign", Assert.Single(partly.Refusals).Job);
        Assert.Equal([fixture.Login], fixture.RefusedOn("foreign"));
        Assert.Equal(0, fixture.Live.Count("job where name = 'bad'"));
    }

    [Fact]
    public async Task A_request_that_no_scheduler_takes_or_that_is_cancelled_is_withdrawn()
    {
        await using var idle = await LiveInstance.CreateAsync();
        await new Session(idle.Database, "root")
            .ChangeAsync(new AccessChange([], [new(AccessKind.Login, new("jane"), fixture.Login)]));
        using var database =
            Database.Open($"{idle.Server.ConnectionString};Username={fixture.Login};Password={fixture.Login}", idle.Name);

        var failure = await Assert.ThrowsAsync<JobsException>(
            () => new Session(database, "") { RequestTimeout = TimeSpan.FromMilliseconds(50) }.SetTrackingAsync(1));
        using var cancel = new CancellationTokenSource();
        var waiting = new Session(database, "").ChangeAsync(new TrackingChange(1), cancel.Token);
        await cancel.CancelAsync();

        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        Assert.Contains("needs a scheduler", failure.Message, StringComparison.Ordinal);
        Assert.Equal(0, idle.Count("request"));
    }
}
