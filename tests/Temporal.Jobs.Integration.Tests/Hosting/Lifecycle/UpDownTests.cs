using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Lifecycle;

public sealed class UpDownTests
{
    [LongFact]
    public async Task An_instance_comes_back_at_the_same_addresses_with_its_data_even_from_its_own_exports()
    {
        await using var tjobs = new TestInstance();

        // The extra descriptor is the test's own pipe: the script would never end if the instance kept it.
        var output = await tjobs.ShellAsync("""
            set -e
            "$TJOBS" up --detach 7>&1
            "$TJOBS" env >before; . ./before
            psql -Xq "$TJOBS_DATABASE" -c 'create table public.kept as select 42'
            "$TJOBS" down >/dev/null
            "$TJOBS" up --detach
            "$TJOBS" env | cmp - before
            psql -XAt "$TJOBS_DATABASE" -c 'table public.kept'
            """);

        Assert.Equal("42\n", output.Succeeded());
        var password = File.ReadAllText(Path.Combine(tjobs.Home.PostgresFolder, "password"));
        ProcessId[] processes = [tjobs.Home.Owner(), tjobs.Home.Server(Service.Postgres)];
        Assert.All(processes, process => Assert.DoesNotContain(password, File.ReadAllText($"/proc/{process.Pid}/cmdline")));

        await tjobs.DownAsync();

        Assert.DoesNotContain(processes, process => process.IsAlive);
        Assert.All(Directory.GetFiles(tjobs.Home.LogsFolder), log => Assert.DoesNotContain(password, File.ReadAllText(log)));
        Assert.Contains("no instance is running", (await tjobs.RunAsync("env")).FailedInOneLine());
    }

    [LongFact]
    public async Task The_next_up_or_down_clears_what_a_killed_instance_left()
    {
        await using var tjobs = new TestInstance();
        await tjobs.UpAsync();
        var first = tjobs.Home.Server(Service.Postgres);
        await tjobs.Home.Owner().CrashAsync();
        Assert.Contains("no instance is running", (await tjobs.RunAsync("env")).FailedInOneLine());

        await tjobs.UpAsync();
        Assert.False(first.IsAlive);

        var second = tjobs.Home.Server(Service.Postgres);
        await tjobs.Home.Owner().CrashAsync();
        await tjobs.DownAsync();
        Assert.False(second.IsAlive);
    }

    [Fact]
    public async Task Down_spares_a_stranger_who_now_has_a_recorded_pid()
    {
        await using var tjobs = new TestInstance();
        using var stranger = new TjobsProcess("sleep", ["600"], tjobs.Variables, tjobs.Folder, "");
        var earlier = ProcessId.Current with { Pid = stranger.Id };
        File.WriteAllText(tjobs.Home.RunFile("up.pid"), earlier.ToString());
        File.WriteAllText(Service.Postgres.PidFile(tjobs.Home), earlier.ToString());

        Assert.StartsWith("No instance was running", (await tjobs.RunAsync("down")).Succeeded());
        Assert.False(stranger.HasExited);
    }

    [Fact]
    public async Task In_the_foreground_an_instance_refuses_a_second_and_stops_whole_on_a_signal()
    {
        await using var tjobs = new TestInstance();
        var up = tjobs.Start("up", "--no-agent");
        await Eventually.TrueAsync(() => InstanceOwner.IsReady(tjobs.Home, ProcessId.Of(up.Id)));
        var postgres = tjobs.Home.Server(Service.Postgres);

        Assert.Contains("already running", (await tjobs.RunAsync("up")).FailedInOneLine());
        var detached = await tjobs.RunAsync("up", "--detach");
        detached.Succeeded();
        Assert.Contains("already running", detached.Stderr);

        up.Send(Signal.Terminate);
        Assert.Empty((await up.WaitAsync()).Succeeded());
        Assert.False(postgres.IsAlive);
    }

    [Fact]
    public async Task A_detached_start_that_fails_says_why_and_leaves_nothing_running()
    {
        await using var tjobs = new TestInstance();
        using var closed = new ClosedPort();
        tjobs.Variables["TEMPORAL_ADDRESS"] = closed.Address;

        var result = await tjobs.RunAsync("up", "--detach");

        Assert.Equal(1, result.ExitCode);
        Assert.Contains($"tjobs up: cannot reach Temporal at {closed.Address}: Connection refused\n", result.Stderr);
        Assert.Null(InstanceOwner.Read(tjobs.Home));
        Assert.False(File.Exists(Path.Combine(tjobs.Home.PostgresFolder, "data", "postmaster.pid")));
    }
}
