using System.Collections.Concurrent;
using System.Globalization;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Agent.Tests;

/// <summary>An agent with a claim store and a work folder of its own. Jobs know the work folder as <c>$WORK</c>.</summary>
public abstract class AgentTest : IAsyncLifetime
{
    private protected static readonly TimeSpan WaitTimeout = TimeSpan.FromSeconds(60);

    /// <summary>A command that runs until the test calls <see cref="Release"/>.</summary>
    private protected const string Hold = "touch $WORK/holding; until [ -e $WORK/released ]; do sleep 0.02; done";

    private readonly DirectoryInfo _root = Directory.CreateTempSubdirectory("tjobs-agent-");

    protected AgentTest()
    {
        _root.UnixFileMode |= UnixFileMode.OtherExecute;
        Work = _root.CreateSubdirectory("work").FullName;
        Options = new()
        {
            Instance = $"T{Guid.NewGuid():N}",
            Machines = ["here"],
            Folder = Path.Join(_root.FullName, "claims"),
            InstanceKeys = [new(InstanceKey.Public)],
            AllowRoot = true,
            DefaultProfile = At("auto.profile"),
            JobEnvironment = new Dictionary<string, string> { ["WORK"] = Work },
            SignalPause = TimeSpan.FromMilliseconds(300),
        };
        Agent = new(Options, Serilog.Core.Logger.None);
    }

    private protected SigningKey InstanceKey { get; } = SigningKey.Create();
    private protected string Work { get; }
    private protected AgentOptions Options { get; private set; }
    private protected JobAgent Agent { get; private set; }
    private protected ConcurrentQueue<TryProgress> Progress { get; } = new();
    private protected ClaimStore Store => new(Options.Folder);

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await Agent.DisposeAsync();
        await AgentHost.KillAllAsync(Options.Folder);
        _root.Delete(recursive: true);
    }

    private protected static async Task UntilAsync(Func<bool> condition) =>
        Assert.True(await Polling.UntilAsync(condition, WaitTimeout, CancellationToken.None), "The condition never held");

    private protected static bool IsAlive(int pid) => ProcessStatus.Of(pid) is { IsZombie: false };

    private protected static void AssertEnded(OutcomeKind kind, int? exitCode, TryOutcome? outcome) =>
        Assert.True(outcome?.Kind == kind && outcome.ExitCode == exitCode, $"Expected {kind} {exitCode}, not {outcome}");

    private protected string At(string name) => Path.Join(Work, name);

    private protected string Write(string name, string text = "")
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name))!);
        File.WriteAllText(At(name), text);
        return At(name);
    }

    private protected string Read(string name) => Files.ReadOrEmpty(At(name));

    private protected async Task<int> PidInAsync(string name)
    {
        await UntilAsync(() => Read(name).EndsWith('\n'));
        return int.Parse(Read(name), CultureInfo.InvariantCulture);
    }

    private protected Task HoldingAsync() => UntilAsync(() => File.Exists(At("holding")));

    private protected void Release() => Write("released");

    private protected StartOrder Order(string? command) =>
        new(new(Guid.NewGuid().ToString("N"), "payroll", 7, 2, "here", Store.ReadId(), DateTimeOffset.UtcNow))
        {
            Command = command,
        };

    private protected Task<TryOutcome> RunAsync(StartOrder order) =>
        Agent.RunAsync(order, CollectAsync, CancellationToken.None).WaitAsync(WaitTimeout);

    private protected async Task<string> OutputOfAsync(StartOrder order)
    {
        AssertEnded(OutcomeKind.Exited, 0, await RunAsync(order));
        return File.ReadAllText(Store.For(order.Ticket).StdOutFile).TrimEnd('\n');
    }

    private protected Task<TryOutcome?> KillAsync(StartOrder order, params int[] signals) =>
        Agent.SignalAsync(new(order.Ticket, signals is [] ? [2, 9] : signals, IsKill: true), 1, CancellationToken.None);

    private protected Signed Sign(WorkOrder order, long id = 1) =>
        InstanceKey.Sign(new OrderMessage(Options.Instance, id, order));

    private protected async Task RestartAsync(Func<AgentOptions, AgentOptions>? change = null)
    {
        await Agent.DisposeAsync();
        Options = change?.Invoke(Options) ?? Options;
        Agent = new(Options, Serilog.Core.Logger.None);
    }

    private protected Task ReportedAsync(ProgressKind kind, int times = 1) =>
        UntilAsync(() => Progress.Count(progress => progress.Kind == kind) >= times);

    private protected Task CollectAsync(TryProgress progress, CancellationToken _)
    {
        Progress.Enqueue(progress);
        return Task.CompletedTask;
    }
}
