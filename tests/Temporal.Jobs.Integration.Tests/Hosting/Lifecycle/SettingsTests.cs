using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Lifecycle;
using Temporal.Jobs.Cli.Hosting.Settings;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Scheduler;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.Hosting.Lifecycle;

public sealed class SettingsTests
{
    [Fact]
    public void Every_key_reaches_its_setting()
    {
        var options = Read("""
            # The payroll instance.
            TimeZone=Europe/London
            maxrestarttrys = 3   # any letter case
            RestartConstant=1
            RestartFactor=2
            MaxRestartWait=40
            KillSignals=15, 9
            AgentPatience=7
            AllowSecondCopy=1
            GlobalAutoHold=y
            SweepInterval=5
            SmtpHost=mail.example.com
            SmtpPort=587
            SmtpFrom=batch@example.com
            SmtpUser=batch
            SmtpPassword="a #b=c"
            AlarmWebhook=https://pager.example.com/hook?key=a#b
            AlarmWebhookToken=t0ken
            Instance.PRD=postgresql://tjobs:a#b@db.example.com/prd?sslmode=require
            """.ReplaceLineEndings("\r\n"));

        Assert.Equal([15, 9], options.Engine.KillSignals);
        Assert.Equal(
            new EngineSettings
            {
                TimeZone = "Europe/London",
                MaxRestartTrys = 3,
                RestartConstant = 1,
                RestartFactor = 2,
                MaxRestartWait = 40,
                KillSignals = options.Engine.KillSignals,
                AgentPatienceSeconds = 7,
                AllowSecondCopy = true,
                GlobalAutoHold = true,
            },
            options.Engine);
        Assert.Equal(TimeSpan.FromSeconds(5), options.SweepInterval);
        Assert.Equal(new("mail.example.com", 587, "batch@example.com") { User = "batch", Password = "a #b=c" }, options.Smtp);
        Assert.Equal(new(new("https://pager.example.com/hook?key=a#b"), "t0ken"), options.Webhook);
        Assert.Equal("postgresql://tjobs:a#b@db.example.com/prd?sslmode=require", options.Instances["PRD"]);
    }

    [Theory]
    [InlineData("\nMaxRestartTries=3", "config:2: MaxRestartTries is not a setting")]
    [InlineData("my secret", "config:1: expected Key=Value")]
    [InlineData("RestartFactor=1\n#\nrestartfactor=2", "config:3: restartfactor is already set on line 1")]
    [InlineData("RestartFactor=-1", "config:1: RestartFactor must be a whole number from 0 to 1000000, not '-1'")]
    [InlineData("KillSignals=2,,9", "config:1: KillSignals must be signal numbers with commas between, such as 2,9, not '2,,9'")]
    [InlineData("GlobalAutoHold=maybe", "config:1: GlobalAutoHold must be 1 or 0, not 'maybe'")]
    [InlineData("TimeZone=Mars/Olympus", "config:1: TimeZone must be a time zone, such as Europe/London, not 'Mars/Olympus'")]
    [InlineData("SmtpPort=25", "config:1: SmtpPort needs SmtpHost")]
    [InlineData("SmtpHost=mail\nSmtpPassword=secret", "config:2: SmtpPassword needs SmtpUser")]
    [InlineData("AlarmWebhook=/secret", "config:1: AlarmWebhook must be an http:// or https:// URL without a user or password")]
    [InlineData("AlarmWebhookToken=secret", "config:1: AlarmWebhookToken needs AlarmWebhook")]
    [InlineData(
        "AlarmWebhook=http://pager.example.com\nAlarmWebhookToken=secret",
        "config:2: AlarmWebhookToken would travel in the clear; give AlarmWebhook an https:// URL")]
    [InlineData("Instance.PRD=", "config:1: Instance.PRD needs the URL of that instance's database")]
    public void A_mistake_names_its_line_and_cause(string text, string message) =>
        Assert.Equal(message, Assert.Throws<CommandException>(() => Read(text)).Message);

    [Fact]
    public async Task A_mistake_stops_up_before_anything_starts()
    {
        await using var tjobs = new TestInstance();
        File.WriteAllText(tjobs.Home.ConfigFile, "KillSignals=never");

        var line = (await tjobs.RunAsync("up", "--detach")).FailedInOneLine();

        Assert.StartsWith($"tjobs up: {tjobs.Home.ConfigFile}:1: KillSignals", line);
        Assert.False(Directory.Exists(tjobs.Home.PostgresFolder));
    }

    [Fact]
    public async Task A_connection_string_becomes_a_url_that_both_psql_and_tjobs_take()
    {
        await using var shell = new TestInstance();
        var database = await TestPostgres.NewDatabaseAsync();
        var url = shell.Variables["URL"] = DatabaseUrl.From(database.ConnectionString);

        var name = (await shell.ShellAsync("""psql -XAt "$URL" -c 'select current_database()'""")).Succeeded();

        using var opened = Database.Open(url, "ACE");
        using var connection = opened.Connect();
        Assert.Equal(await database.ScalarAsync("select current_database()"), name.Trim());
        Assert.Equal(name.Trim(), connection.Database);
    }

    private static SchedulerOptions Read(string text) => InstanceSettings.From(SettingsFile.Parse(text, "config"));
}
