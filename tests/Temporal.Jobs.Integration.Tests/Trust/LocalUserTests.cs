using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.Hosting.Embedded;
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

    [AsRoot]
    public async Task Another_owner_can_write_beside_the_schedulers_log_but_not_to_it()
    {
        await using var tjobs = new TestInstance();
        var (folders, owner) = (new AutoSysFolders(tjobs.Home), Account.Find("nobody")!);
        folders.Prepare();
        await File.WriteAllTextAsync(Path.Combine(tjobs.Home.AutoUserFolder, "out", "event_demon.ACE"), "kept\n");

        var apart = folders.VariablesFor(owner)["AUTOUSER"];
        File.SetUnixFileMode(tjobs.Home.Folder, File.GetUnixFileMode(tjobs.Home.Folder) | UnixFileMode.OtherExecute);
        var shared = folders.VariablesFor(owner)["AUTOUSER"];

        Assert.Equal((false, tjobs.Home.AutoUserFolder), (apart == shared, shared));
        var script = $"touch {apart}/out/own && cd {shared}/out && touch own && "
            + "{ echo more >>event_demon.ACE; mv -f own event_demon.ACE; rm -f event_demon.ACE; cat event_demon.ACE; }";
        var asOwner = $"setpriv --reuid={owner.User} --regid={owner.Group} --clear-groups";
        var result = await tjobs.ShellAsync($"{asOwner} sh -c '{script}'");
        Assert.Equal("kept\n", result.Stdout);
    }

    /// <summary>Folders and files each keep others out, so the test above would miss the loss of one layer.</summary>
    [Fact]
    public async Task Each_folder_and_file_with_a_secret_is_closed_by_its_own_mode()
    {
        await using var tjobs = new TestInstance();
        (await tjobs.ShellAsync("umask 0; cd \"$TJOBS_HOME\"; rmdir run logs; \"$TJOBS\" up --detach")).Succeeded();
        await Eventually.TrueAsync(() => File.Exists(Path.Combine(tjobs.Home.AgentFolder, "localhost/tries/.store/key")));

        var modes = await tjobs.ShellAsync("""
            cd "$TJOBS_HOME"
            stat -c %a run logs agent postgres postgres/password $(grep -l postgresql: run/*) agent/localhost/tries/.store/key
            """);

        Assert.Equal("700 700 700 700 600 600 600 ", modes.Succeeded().Replace('\n', ' '));
    }

    private sealed class AsRootAttribute : FactAttribute
    {
        public AsRootAttribute() => Skip = Environment.IsPrivilegedProcess ? null : "Needs root";
    }
}
