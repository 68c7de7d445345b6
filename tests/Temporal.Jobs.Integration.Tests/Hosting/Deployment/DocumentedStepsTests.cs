using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Deployment;

/// <summary>Follows the manual's commands, changing only the names of instances, hosts and system folders.</summary>
public sealed class DocumentedStepsTests
{
    [LongFact]
    public async Task A_backup_is_restored_into_a_fresh_home_whose_agent_then_runs_jobs()
    {
        await using var first = new TestInstance();
        await using var second = new TestInstance();
        (second.Variables["AUTOSERV"], second.Variables["LANG"], second.Variables["LC_ALL"]) = (first.Name, "C", "C");
        await first.UpAsync("--no-agent");
        await RunAsync(first, $"""
            echo 'insert_job: a  machine: localhost  command: true  description: café' | jil
            autosys_secure -a -u jane -login jane
            {Manual.Block("backup.md", "pg_dumpall")}
            mv *.sql {second.Folder}
            tjobs down
            """);

        var shown = await RunAsync(second, $"""
            {Manual.Block("backup.md", "roles.sql |")}
            sendevent -E STOP_DEMON
            until grep -q 'The scheduler has stopped' "$TJOBS_HOME"/logs/up-*.log; do sleep 0.1; done
            {Manual.Block("backup.md", "drop schema")}
            eventor -G -q
            sendevent -E FORCE_STARTJOB -J a
            psql -XAt "$TJOBS_DATABASE" -c 'show server_encoding'
            autorep -J a -q
            """);

        await Eventually.EqualAsync("SUCCESS\n", async () => (await second.RunAsync("autostatus", "-J", "a")).Stdout);
        Assert.Contains("UTF8\n", shown);
        Assert.Contains("café", shown);
    }

    [LongFact]
    public async Task An_agent_that_is_set_up_apart_runs_the_jobs_that_maintain_the_instance()
    {
        await using var instance = await TestInstance.StartAsync("--no-agent");
        await using var machine = new TestInstance();
        var temporal = InstanceRecord.Read(instance.Home)!.TemporalAddress;
        var key = (await instance.RunAsync("keys")).Succeeded().Trim();
        (machine.Variables["AUTOSERV"], machine.Variables["TEMPORAL_ADDRESS"]) = (null, null);
        var agent = Manual.Block("trust.md", "tjobs agent").Trim()
            .Replace("temporal.example.com:7233", temporal)
            .Replace("=ACE", $"={instance.Name}").Replace("MFkw...", key).Replace("pay1", "localhost");
        var running = RunAsync(machine, $"echo $$ >pid; exec env {agent}");

        // The profile stands for /etc/auto.profile, and this user for tjobs.
        machine.WriteFile(
            $"{instance.Name}.env", $"TJOBS_DATABASE={instance.Variables["TJOBS_DATABASE"]}\nTEMPORAL_ADDRESS={temporal}\n");
        await RunAsync(machine, Manual.Block("deployment.md", "auto.profile").Replace("= tjobs", $"= {Environment.UserName}")
            .Replace("/etc/tjobs", machine.Folder).Replace("/var/lib/tjobs", machine.Folder).Replace("/etc/", ""));
        var profile = $"profile: {machine.Folder}/auto.profile\n";
        var jobs = Manual.Block("maintenance.md", "insert_job") + profile + Manual.Block("operations.md", "insert_job") + profile;
        (await instance.PipeAsync(jobs, "jil")).Succeeded();

        foreach (var job in (string[])["dbmaint", "chase"])
        {
            (await instance.RunAsync("sendevent", "-E", "FORCE_STARTJOB", "-J", job)).Succeeded();
            var status = "";
            await Eventually.TrueAsync(async () => running.IsCompleted
                || (status = (await instance.RunAsync("autostatus", "-J", job)).Stdout) is "SUCCESS\n" or "FAILURE\n");
            Assert.Equal("SUCCESS\n", running.IsCompleted ? await running : status);
        }
        (await machine.ShellAsync("kill $(cat pid)")).Succeeded();
        await running;
    }

    [Fact]
    public async Task Links_says_how_to_reach_a_folder_that_is_not_first_on_PATH()
    {
        await using var tjobs = new TestInstance();
        tjobs.Variables["PATH"] = "/usr/bin:/bin";

        var advice = (await tjobs.RunAsync("links", "my bin")).Stderr;

        Assert.Contains("my bin is not on PATH; run: ", advice);
        var followed = await tjobs.ShellAsync($"{advice.Split("run: ")[1]} jil --help && tjobs links 'my bin/'");
        Assert.Equal((0, ""), (followed.ExitCode, followed.Stderr));

        await tjobs.StandInForAsync("jil", "exit 1");
        tjobs.Variables["PATH"] = $"{tjobs.Folder}:{tjobs.Folder}/my bin:/usr/bin:/bin";
        Assert.Contains($"{tjobs.Folder}/jil comes before", (await tjobs.RunAsync("links", "my bin")).Stderr);
    }

    private static async Task<string> RunAsync(TestInstance tjobs, string script)
    {
        var name = (tjobs.Variables["AUTOSERV"] ?? "").ToLowerInvariant();
        var commands = script.Replace("_ace", $"_{name}");
        const string Links = """set -e; "$TJOBS" links bin >/dev/null 2>&1; PATH=$PWD/bin:$PATH""";
        return (await tjobs.ShellAsync($"{Links}\n{commands}")).Succeeded();
    }
}
