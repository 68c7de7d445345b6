using Npgsql;
using Temporal.Jobs.Cli.AutoSys.Security;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using static Temporal.Jobs.Integration.Tests.AutoSys.Security.LoginFixture;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Security;

public sealed class SecureCommandTests(LoginFixture fixture) : IClassFixture<LoginFixture>
{
    [Fact]
    public async Task Once_the_menu_names_superusers_the_administrator_is_held_to_the_policy()
    {
        await fixture.LoadAsync(Job("payroll"));

        (await fixture.Cli.PipeAsync("1\njane@taurus\nops@console, ops2\n7\n", "autosys_secure")).Succeeded();

        Assert.Contains(
            $"{Session.CurrentUser} has no execute permission",
            (await RunAsync("sendevent -E STARTJOB -J payroll")).FailedInOneLine(), StringComparison.Ordinal);
        Assert.Equal(new(1, "", ""), await RunAsync("autosys_secure -q -a -u me -editu"));
        await Assert.ThrowsAsync<JobsException>(() => fixture.Administrator.ImportStateAsync(_ => true));
        fixture.Live.Send(EventKind.StartJob, "payroll");
        await fixture.RefusesAsync("payroll");

        (await fixture.ShellAsLoginAsync("""printf '1\nNULL\nNULL\n' | "$TJOBS" autosys_secure""")).Succeeded();
        fixture.Live.Send(EventKind.StartJob, "payroll");
        await fixture.Live.ReachesAsync("payroll", JobStatus.Success);
        var tracked = (await RunAsync("autotrack -t A -v")).Succeeded();
        Assert.Contains("added: exec superuser ops2", tracked, StringComparison.Ordinal);
        Assert.Contains("removed: edit superuser jane@taurus", tracked, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_login_is_made_with_a_password_that_it_can_change_and_is_dropped()
    {
        var name = $"U{Guid.NewGuid():N}";
        var password = (await RunAsync($"autosys_secure -a -u joe -login {name}")).Succeeded().Split(' ')[^1].Trim();
        string Address(string secret) => $"{fixture.Live.Server.ConnectionString};Username={name};Password={secret}";

        (await fixture.Cli.ShellAsync(
            $"printf '2\\nsecond!\\n' | TJOBS_DATABASE='{Address(password)}' \"$TJOBS\" autosys_secure"))
            .Succeeded();

        Assert.Equal(PostgresErrorCodes.InvalidPassword, fixture.Refusal("select", Address(password)).SqlState);
        Assert.Equal(fixture.Live.Name, fixture.Row("select str_val from alamode where type = 'AUTOSERV'", Address("second!")));
        Assert.Equal(0, fixture.Live.Count($"audit where lines::text ~ '{password}|second!|SCRAM'"));
        Assert.Equal(1, fixture.Live.Count($"audit where entity = '{name}' and lines::text like '%new password for%'"));
        (await RunAsync($"autosys_secure -d -login {name}")).Succeeded();
        Assert.Equal(0, fixture.Live.Count($"pg_roles where rolname = '{name}'"));
    }

    [Fact]
    public async Task A_database_user_that_the_site_made_keeps_its_password_and_outlives_its_login()
    {
        var name = fixture.NewUser();
        var keeper = new AccessEditor(fixture.Administrator, TextWriter.Null);

        keeper.AddLogin(name, new("joe"), null);
        fixture.Rows("select from jobst", fixture.LoginOf(name));
        Assert.Throws<StoreException>(() => keeper.SetPassword(name, "another"));
        keeper.RemoveLogin(name);

        Assert.Equal(
            PostgresErrorCodes.InsufficientPrivilege,
            fixture.Refusal($"select from {fixture.Views}.jobst", fixture.LoginOf(name)).SqlState);
        Assert.Contains(
            "restricted rights", (await RunAsync("autosys_secure -a -u joe -login tjobs")).FailedInOneLine(),
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task Autoeac_test_answers_by_the_groups_that_autosys_secure_sets()
    {
        await fixture.LoadAsync("insert_job: grouped\njob_type: b\nowner: ann\npermission: gx");
        (await RunAsync("autosys_secure -a -u ann -group hr")).Succeeded();
        (await RunAsync("autosys_secure -a -u joe -group hr")).Succeeded();

        Assert.Equal("Security check passed!\n", (await RunAsync("autoeac_test JOB grouped X joe@gemini")).Succeeded());
        Assert.Equal(
            new(1, "Security check failed!\njoe@gemini has no edit permission on grouped (owner: ann; permission: gx)\n", ""),
            await RunAsync("autoeac_test JOB grouped W joe@gemini"));
        Assert.Equal(1, (await fixture.ShellAsLoginAsync("\"$TJOBS\" autoeac_test CONTROL STOP_DEMON")).ExitCode);
        Assert.Contains(
            """{"kind":"group","user":"joe","name":"hr"}""", (await RunAsync("autosys_secure -l --format json")).Succeeded(),
            StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("autosys_secure -a -u jane@domain -p secret", "", "Windows passwords have no meaning")]
    [InlineData("autosys_secure", "3\n1\n", "remote authentication has no meaning")]
    [InlineData("autosys_secure", "1\nhalf\n", "the input ended")]
    [InlineData("autosys_secure -a -u a;b -editu", "", "a user is written")]
    [InlineData("autoeac_test JOB missing X", "", "is not defined")]
    public async Task What_cannot_be_done_is_said_in_one_line(string commandLine, string input, string cause) => Assert.Contains(
        cause, (await fixture.Cli.PipeAsync(input, commandLine.Split(' '))).FailedInOneLine(), StringComparison.Ordinal);

    private Task<CommandResult> RunAsync(string commandLine) => fixture.Cli.RunAsync(commandLine.Split(' '));
}
