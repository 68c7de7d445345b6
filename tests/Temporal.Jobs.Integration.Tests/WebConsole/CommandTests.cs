using System.CommandLine;
using System.Text.RegularExpressions;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.ConsoleCommands;
using Temporal.Jobs.Cli.Hosting.Settings;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.WebConsole;

public sealed class CommandTests(ConsoleFixture fixture) : IClassFixture<ConsoleFixture>
{
    [Fact]
    public async Task Up_serves_a_console_that_stop_rcs_ends_alone_and_start_rcs_brings_back_until_down()
    {
        await using var instance = new TestInstance();
        await instance.UseSharedPostgresAsync();
        await instance.StandInForAsync("browser", $"cd {instance.Folder} && cp \"$1\" draft && mv draft opened");
        instance.Variables["BROWSER"] = "browser";
        var link = Regex.Match((await instance.RunAsync("up", "--detach", "--no-agent")).Stderr, @"http://\S+code=\S+").Value;
        var console = await new ApiClient(new(link)).SignInAsync(link);

        (await instance.RunAsync("stop_rcs")).Succeeded();
        await Assert.ThrowsAsync<HttpRequestException>(() => console.GetAsync("/healthz"));
        (await instance.RunAsync("asrcs_config", "-a", "-m", "jobs.test")).Succeeded();
        (await instance.RunAsync("start_rcs")).Succeeded();
        Assert.Equal(200, (await console.With("Host", "jobs.test").GetAsync("/")).Status);
        Assert.Null((await console.ReadAsync("instance"))["scheduler_trouble"]);

        var calendars = (await instance.RunAsync("autocal")).Succeeded().Trim();
        Assert.Contains("/#/calendars?code=", calendars, StringComparison.Ordinal);
        await Eventually.TrueAsync(() => File.Exists($"{instance.Folder}/opened"));
        Assert.Contains(calendars, await File.ReadAllTextAsync($"{instance.Folder}/opened"), StringComparison.Ordinal);
        await instance.DownAsync();
        await Assert.ThrowsAsync<HttpRequestException>(() => console.GetAsync("/healthz"));
    }

    [Fact]
    public async Task Tokens_for_other_users_take_the_right_to_change_access()
    {
        Assert.Contains(
            "only the edit superuser", Refusal("joe@here", "token add theirs --user admin"), StringComparison.Ordinal);
        var (own, theirs) = (Run("joe@here", "token add own"), Run("admin@here", "token add theirs --user ci@build --days 1"));
        Assert.Equal(("joe@here", "ci@build"), (await UserOf(own), await UserOf(theirs)));
        Assert.Matches(@"theirs +ci@build( +[\d/]+ [\d:]+){3}", Run("joe@here", "token list"));

        Assert.Contains("already", Refusal("joe@here", "token add own"), StringComparison.Ordinal);
        Assert.Contains("only the edit superuser", Refusal("joe@here", "token revoke theirs"), StringComparison.Ordinal);
        Assert.Contains("only the edit superuser", Refusal("joe@here", "sign-out admin"), StringComparison.Ordinal);
        Run("joe@here", "token revoke own");
        Assert.Contains("no token 'own'", Refusal("joe@here", "token revoke own"), StringComparison.Ordinal);

        async Task<string> UserOf(string token) =>
            $"{(await fixture.Admin.With("Authorization", $"Bearer {token}").ReadAsync("instance"))["user"]}";
    }

    [Fact]
    public void The_menus_of_asrcs_config_change_their_own_lines_of_the_settings()
    {
        var home = new InstanceHome(fixture.Live.PathOf("home"), "ACE");
        home.Create();
        File.WriteAllText(home.ConfigFile, "# Ours\nTimeZone=UTC\nconsoleport = 4444\nConsoleHosts=old,kept");
        using var output = new StringWriter();
        const string Answers = "1|1|2372|y|1|9999|n|2|3|2|2|old|1|myHost|4|3|1|/var/log #1|3|4|4";
        new RcsMenu(new(home), new("", output, output), new StringReader(Answers.Replace('|', '\n'))).Run();

        Assert.Equal(
            "# Ours\nTimeZone=UTC\nConsolePort=2372\nConsoleHosts=kept,myHost\nConsoleLogFolders=\"/var/log #1\"\n",
            File.ReadAllText(home.ConfigFile));
        Assert.Contains("RCS Port Number: 2372\n", output.ToString(), StringComparison.Ordinal);
        Assert.Equal(["/var/log #1"], ConsoleSettings.Read(home).LogFolders());
        Assert.Throws<CommandException>(() => new RcsSettings(home).SetPort("80"));
        Assert.Throws<CommandException>(() => new RcsSettings(home).Add(ConsoleSettings.FoldersKey, "/a\nOidcAllow=*"));
    }

    [Theory]
    [InlineData("ConsolePort=70000", "ConsolePort must be a number")]
    [InlineData("ConsoleAddress=everywhere", "must be an IP address")]
    [InlineData("ConsoleHosts=jobs:8080", "without ports, not 'jobs:8080'")]
    [InlineData("ConsoleUrl=https://example.test/jobs", "without a path")]
    [InlineData("ConsoleLogFolders=/var/log,logs", "whole paths, not 'logs'")]
    [InlineData("TemporalUi=javascript:alert(1)", "must be an address")]
    [InlineData("OidcClientId=tjobs", "needs OidcIssuer")]
    [InlineData("OidcIssuer=http://login.test\nOidcClientId=a\nOidcAllow=*", "must be an https address")]
    [InlineData("OidcIssuer=https://login.test\nOidcClientId=a", "needs OidcClientId and OidcAllow")]
    [InlineData("OidcIssuer=https://login.test\nOidcClientId=a\nOidcAllow=", "must be claims")]
    public void A_wrong_setting_stops_the_start(string lines, string cause) => Assert.Contains(
        cause, Assert.Throws<CommandException>(() => InstanceSettings.From(SettingsFile.Parse(lines, "config"))).Message,
        StringComparison.Ordinal);

    private string Refusal(string user, string line) => Assert.Throws<CommandException>(() => Run(user, line)).Message;

    private string Run(string user, string line)
    {
        using var output = new StringWriter();
        var parsed = new ConsoleCommand(new Caller(user, output, output) { Database = fixture.Live.Database }).Parse(line);
        Assert.Equal(0, parsed.Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false }));
        return output.ToString().Trim();
    }
}
