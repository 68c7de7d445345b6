using Temporal.Jobs.Cli.AutoSys.Operators;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Trust;

public sealed class TextTests : InstanceFixture
{
    [Fact]
    public async Task A_globals_value_is_data_in_the_command_the_files_the_profile_and_envvars()
    {
        const string Value = "a; touch added $(touch added) `touch added` '; touch added; ' \"; touch added; \"";
        File.WriteAllText(Live.PathOf($"{Value}.profile"), $"cd {Live.Folder}; FROM=profile");
        await Live.StartWorkersAsync(Command(
            "a", "profile: $$DIR/$${V}.profile\nstd_out_file: $$DIR/$${V}.out\nenvvars: COPY=$$V",
            "echo $$V >/dev/null; printf '%s\\n' $$FLAGS \"$$V\" \"$COPY\" $FROM"));
        foreach (var (name, value) in new[] { ("V", Value), ("DIR", Live.Folder), ("FLAGS", "-a /b") })
            Live.Send(new SentEvent(EventKind.SetGlobal) { Global = name, Value = value });

        await Live.RunJobAsync("a");

        Assert.Equal($"-a\n/b\n{Value}\n{Value}\nprofile\n", Live.ReadFile($"{Value}.out"));
        Assert.False(File.Exists(Live.PathOf("added")));
    }

    [Fact]
    public async Task A_comment_is_stored_as_it_is_and_shown_without_its_power()
    {
        const string Comment = "'); drop table job; --\u001b[2J\nFORGED";
        await Live.StartWorkersAsync(Command("a"));
        await Live.RunJobAsync("a");

        (await Cli.RunAsync("sendevent", "-E", "COMMENT", "-J", "a", "-C", Comment)).Succeeded();
        await Live.EventsAppliedAsync();
        var report = (await Cli.RunLineAsync("autorep -J a -d")).Succeeded();

        Assert.Contains(Comment, Live.Database.Use(sql => sql.Query("select text from event", row => $"{row[0]}")));
        Assert.Contains("drop table job", report);
        Assert.DoesNotMatch("\u001b|\nFORGED", report);
    }

    [Fact]
    public async Task Only_an_administrators_export_holds_the_keys_of_agents()
    {
        await Live.LoadAsync("insert_machine: m1\nkey_to_agent: hunter2\ninsert_xinst: PRD\nxkey_to_manager: hunter2\n");
        var login = $"login_{Guid.NewGuid():N}";
        await Live.Server.ScalarAsync(
            $"""
            create role {login} login password 'secret';
            grant usage on schema {Live.Database.Schema} to {login};
            grant select on all tables in schema {Live.Database.Schema} to {login};
            """);
        using var ofJob = new StringWriter();

        RelayedCommands.RunForJob(new("key", "user@host", ["autorep", "-X", "ALL", "-q"]), Live.Database, ofJob, ofJob);
        Assert.Contains("hunter2", (await Cli.RunLineAsync("autorep -M ALL -q")).Succeeded());
        Cli.Variables["TJOBS_DATABASE"] = $"{Live.Server.ConnectionString};Username={login};Password=secret";
        var others = (await Cli.RunLineAsync("autorep -M ALL -q")).Succeeded() + ofJob;

        Assert.Matches("(?s)insert_machine: m1.*insert_xinst: PRD", others);
        Assert.DoesNotContain("hunter2", others);
    }
}
