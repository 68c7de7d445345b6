using System.Text.Json.Nodes;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.Tools.Health;

public sealed class StatusCommandTests(TjobsUpFixture fixture) : IClassFixture<TjobsUpFixture>
{
    private readonly TestInstance _cli = fixture.Cli;

    [LongFact]
    public async Task Status_follows_a_machine_through_being_offline_and_missing()
    {
        await _cli.LoadAsync("insert_machine: localhost\ninsert_job: parked\nmachine: localhost\ncommand: true\n");
        await _cli.ShowsAsync("$TJOBS status || true", "all is well");

        await _cli.DoAsync("sendevent -E MACH_OFFLINE -N localhost; sendevent -E STARTJOB -J parked");
        await _cli.ReachesAsync("parked", "PEND_MACH");
        var parked = await _cli.TryAsync("$TJOBS status");
        Assert.Equal(1, parked.ExitCode);
        Assert.Matches(@"(?s)NEEDS ATTENTION.*localhost +Offline since .*\(PEND_MACH\): parked", parked.Stdout);
        Assert.Matches(@"localhost +--- +0 +1.00 +Unix +Offline\n", await _cli.DoAsync("autorep -M localhost"));

        await _cli.DoAsync("xql -c \"select sendevent('MACH_ONLINE', 'localhost', '', '', '', '')\"");
        await _cli.ReachesAsync("parked", "SUCCESS");
        await _cli.DoAsync("$TJOBS status");

        await _cli.LoadAsync("insert_machine: pay9\n");
        var missing = JsonNode.Parse((await _cli.TryAsync("$TJOBS status --format json")).Stdout)!;
        Assert.False((bool)missing["ok"]!);
        Assert.Contains(missing["machines"]!.AsArray(), machine => $"{machine!["name"]} {machine["status"]}" == "pay9 Missing");
    }

    [Theory]
    [InlineData("sendevent -E MACH_OFFLINE", "needs a machine (-N)")]
    [InlineData("sendevent -E MACH_OFFLINE -n nowhere", "is not defined")]
    public Task A_mistaken_machine_is_refused_at_once(string command, string cause) => _cli.FailsAsync(command, cause);

    [Fact]
    public async Task Status_fails_and_says_why_without_an_instance_or_a_scheduler()
    {
        await using var tjobs = new TestInstance();
        var nothing = await tjobs.RunAsync("status");
        Assert.Equal(1, nothing.ExitCode);
        Assert.Matches("database +DOWN +no instance is running", nothing.Stdout);

        var database = await tjobs.UseSharedPostgresAsync();
        (await tjobs.PipeAsync("insert_job: pay\nmachine: m1\ncommand: true\n", "jil")).Succeeded();
        (await tjobs.RunAsync("sendevent", "-E", "STARTJOB", "-J", "pay")).Succeeded();
        await database.ScalarAsync($"update {Database.SchemaOf(tjobs.Name)}.sent_event set due_at = due_at - interval '1 hour'");
        var idle = await tjobs.RunAsync("status");
        Assert.Equal(1, idle.ExitCode);
        Assert.Matches("(?s)scheduler +DOWN.*STARTJOB for pay, is not applied after 1h", idle.Stdout);
    }
}
