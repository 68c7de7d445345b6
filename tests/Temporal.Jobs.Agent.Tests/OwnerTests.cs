using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Tests;

public sealed class OwnerTests : AgentTest
{
    [Fact]
    public async Task An_unknown_owner_could_not_run_unless_all_jobs_run_as_the_agent()
    {
        var outcome = await RunAsync(Order("true") with { Owner = "no-such-user@host" });
        await RestartAsync(options => options with { RunAllAsSelf = true });

        Assert.Equal(OutcomeKind.CouldNotRun, outcome.Kind);
        Assert.Equal("The owner no-such-user is no user of this machine", outcome.Message);
        Assert.Equal($"{Account.Self().User}", await OutputOfAsync(Order("id -u") with { Owner = "no-such-user" }));
    }

    [Fact]
    public async Task The_agents_own_user_may_be_the_owner() =>
        Assert.Equal($"{Account.Self().User}", await OutputOfAsync(Order("id -u") with { Owner = $"{Account.Self().Name}@x" }));

    [WhenRoot(false)]
    public async Task An_ordinary_agent_runs_no_job_for_another_user()
    {
        var outcome = await RunAsync(Order("true") with { Owner = "root" });

        Assert.Equal(OutcomeKind.CouldNotRun, outcome.Kind);
        Assert.Contains("only root", outcome.Message);
    }

    [WhenRoot(true)]
    public async Task A_root_agent_runs_a_job_as_its_owner()
    {
        var nobody = Account.Find("nobody")!;
        const string Command = "kill -USR2 $AUTO_JOB_PID && touch $TJOBS_HEARTBEAT && echo $USER $(id -u) $(id -G) >/dev/stdout";

        var output = await OutputOfAsync(Order(Command) with { Owner = "nobody@host", HeartbeatSeconds = 60 });

        Assert.Equal($"nobody {nobody.User} {string.Join(' ', nobody.Groups())}", output);
    }

    [WhenRoot(true)]
    public async Task Files_are_opened_and_watched_with_the_owners_rights()
    {
        var (closed, open) = (Write("closed/file"), Write("open/file"));
        File.SetUnixFileMode(At("closed"), (UnixFileMode)0b111_111_000);
        StartOrder Nobodys() => Order("true") with { Owner = "nobody" };
        StartOrder Watching(string path) => Nobodys() with { Watch = new(path, FileChange.Exist, 0, 0, false) };

        AssertEnded(OutcomeKind.CouldNotRun, ExitCodes.StdIn, await RunAsync(Nobodys() with { StdIn = closed }));
        AssertEnded(OutcomeKind.CouldNotRun, ExitCodes.StdOut, await RunAsync(Nobodys() with { StdOut = open }));
        AssertEnded(OutcomeKind.CouldNotRun, ExitCodes.NotStarted, await RunAsync(Nobodys() with { Profile = closed }));
        Assert.Equal($"Cannot watch {closed}: Permission denied", (await RunAsync(Watching(closed))).Message);
        Assert.Equal(open, (await RunAsync(Watching("$WORK/*/f*"))).Message);
    }

    [WhenRoot(true)]
    public async Task A_log_file_that_is_a_link_gives_the_owner_no_rights_of_roots()
    {
        var guarded = Write("guarded", "kept");
        File.SetUnixFileMode(Work, (UnixFileMode)0b111_111_111);
        File.CreateSymbolicLink(At("log"), guarded);
        StartOrder Nobodys() => Order("echo written; echo written >&2") with { Owner = "nobody" };

        AssertEnded(OutcomeKind.CouldNotRun, ExitCodes.StdOut, await RunAsync(Nobodys() with { StdOut = ">$WORK/log" }));
        AssertEnded(OutcomeKind.CouldNotRun, ExitCodes.StdErr, await RunAsync(Nobodys() with { StdErr = "$WORK/log" }));
        Assert.Equal("kept", Read("guarded"));
    }

    [WhenRoot(true)]
    public async Task Another_owners_output_is_capped_and_its_profile_is_heard()
    {
        var order = Order("yes | head -c 5000000; echo last >/dev/stdout") with
        {
            Owner = "nobody",
            Profile = Write("profile", "echo odd >/dev/stderr"),
            MaxOutputMegabytes = 1,
        };

        Assert.Matches(@"(?s)\A\[tjobs: the first \d+ bytes.{500000,1100000}\nlast\z", await OutputOfAsync(order));
        Assert.Equal("odd", (await RunAsync(order)).ProfileErrors);
    }

    [WhenRoot(true)]
    public async Task Error_lines_are_read_with_the_owners_rights()
    {
        File.SetUnixFileMode(Work, (UnixFileMode)0b111_111_111);
        StartOrder Nobodys(string command) => Order(command) with { Owner = "nobody", StdErr = "$WORK/err" };

        Assert.Equal("seen", (await RunAsync(Nobodys("echo seen >&2; false"))).ErrorLines);
        Assert.Null((await RunAsync(Nobodys("echo unseen >&2; chmod 200 $WORK/err; false"))).ErrorLines);
    }

    [WhenRoot(true)]
    public async Task A_job_cannot_read_its_agents_key() => Assert.Equal(
        "closed",
        await OutputOfAsync(Order($"cd {Options.Folder}/tries/.store && [ -e key ] && ! cat key && echo closed") with
        {
            Owner = "nobody",
        }));

    [WhenRoot(true)]
    public async Task Root_jobs_and_watchers_are_refused_unless_the_agent_allows_them()
    {
        await RestartAsync(options => options with { AllowRoot = false });
        StartOrder[] orders =
        [
            Order("touch $WORK/ran") with { Owner = "root@host" },
            Order("touch $WORK/ran"),
            Order(null) with { Owner = "root", Watch = new("/`touch $WORK/ran`", FileChange.Exist, 0, 0, false) },
        ];

        foreach (var order in orders)
            Assert.Contains("--allow-root", (await RunAsync(order)).Message);

        Assert.False(File.Exists(At("ran")));
        Assert.Equal("nobody", await OutputOfAsync(Order("id -un") with { Owner = "nobody" }));
    }

    [WhenRoot(true)]
    public void A_thread_has_its_own_rights_back_after_a_look()
    {
        var before = Rights();

        Assert.NotNull(new OwnerFileAccess(Account.Find("nobody")!).Examine("/"));

        Assert.Equal(before, Rights());
        static string[] Rights() =>
            [.. File.ReadLines("/proc/thread-self/status").Where(line => line.Split(':')[0] is "Uid" or "Gid" or "Groups")];
    }

    private sealed class WhenRootAttribute : FactAttribute
    {
        public WhenRootAttribute(bool isRoot) =>
            Skip = Environment.IsPrivilegedProcess == isRoot ? null : $"Needs {(isRoot ? "root" : "an ordinary user")}";
    }
}
