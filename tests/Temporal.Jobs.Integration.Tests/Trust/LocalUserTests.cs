using Temporal.Jobs.Cli.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Trust;

public sealed class LocalUserTests
{
    [AsRoot]
    public async Task Another_user_finds_no_secret_in_an_open_home_and_only_the_instances_own_agent_runs_root_jobs()
    {
        await using var tjobs = new TestInstance();
        (tjobs.Variables["TJOBS_ALLOW_ROOT"], tjobs.Variables["PGSSLMODE"]) = (null, "require");
        (await tjobs.ShellAsync("chmod 755 \"$TJOBS_HOME\"; echo '# open to all' >\"$TJOBS_HOME/config\"")).Succeeded();
        await tjobs.UpAsync();
        tjobs.Start("agent", "--machine", "apart");
        const string Jil =
            "insert_job: own\nmachine: localhost\ncommand: true\ninsert_job: apart\nmachine: apart\ncommand: true\n";
        (await tjobs.PipeAsync(Jil, "jil")).Succeeded();
        (await tjobs.ShellAsync("for job in own apart; do \"$TJOBS\" sendevent -E STARTJOB -J $job; done")).Succeeded();

        await Eventually.EqualAsync("SUCCESS\n", async () => (await tjobs.RunAsync("autostatus", "-J", "own")).Stdout);
        await Eventually.PassesAsync(
            async () => Assert.Contains("--allow-root", (await tjobs.RunAsync("autorep", "-J", "apart", "-d")).Stdout));

        var user = (await PostgresAccount.ChooseAsync()).User == "nobody" ? "daemon" : "nobody";
        var asOther = $"cd /; setpriv --reuid={user} --regid=$(id -g {user}) --clear-groups env -i PATH=\"$PATH\"";
        var port = new Uri(InstanceRecord.Read(tjobs.Home)!.Database).Port;
        var readable = await tjobs.ShellAsync($"{asOther} find \"$TJOBS_HOME\" -type f -readable");
        var login = await tjobs.ShellAsync($"{asOther} psql -w -h 127.0.0.1 -p {port} -U tjobs postgres -c 'select 1'");
        Assert.Equal($"{tjobs.Home.ConfigFile}\n", readable.Stdout);
        Assert.Contains("no password supplied", login.Stderr);
    }

    private sealed class AsRootAttribute : FactAttribute
    {
        public AsRootAttribute() => Skip = Environment.IsPrivilegedProcess ? null : "Needs root";
    }
}
