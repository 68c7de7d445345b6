using System.Collections.Concurrent;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Agent.Watching;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent;

/// <summary>
/// Carries out orders, any of which may come any number of times. A try is followed once however many callers wait for it,
/// and on after they have left, so that a watcher's steady interval is not begun anew for each.
/// </summary>
internal sealed class JobAgent : IAsyncDisposable
{
    private static readonly TimeSpan LastWord = TimeSpan.FromSeconds(5);

    private readonly AgentOptions options;
    private readonly Serilog.ILogger log;
    private readonly ClaimStore store;
    private readonly Launcher launcher;
    private readonly Lookout lookout = new();
    private readonly CpuMeter cpu = new();
    private readonly CancellationTokenSource stopping = new();
    private readonly ConcurrentDictionary<string, Following> followed = new(StringComparer.Ordinal);

    // A launch blocks on the disk, and a burst of them must leave threads for kills.
    private readonly SemaphoreSlim launching = new(Environment.ProcessorCount);

    public JobAgent(AgentOptions options, Serilog.ILogger log)
    {
        (this.options, this.log) = (options, log);
        store = new(options.Folder);
        launcher = new(options, store, log);
    }

    public async Task<MachineReading> ProbeAsync() => new(store.ReadId(), await cpu.IdlePercentAsync());

    /// <summary>Cancelling ends the wait, and never the job.</summary>
    public async Task<TryOutcome> RunAsync(StartOrder order, SendProgress send, CancellationToken cancel)
    {
        if (order.Ticket.Store != store.ReadId())
            return new(OutcomeKind.WrongStore);
        cancel.ThrowIfCancellationRequested();

        var following = followed.GetOrAdd(order.Ticket.Id, _ => new(self => FollowAsync(order, self)));
        var reporter = new ProgressReporter(order, store.For(order.Ticket), send, log);
        using var reporting = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        var reports = reporter.ReportAsync(following.Launched.Task, reporting.Token);
        TryOutcome outcome;
        try
        {
            outcome = await following.Outcome.WaitAsync(cancel);
        }
        finally
        {
            await reporting.CancelAsync();
            await reports.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        if (order is { Watch: not null, SpaceChecks.Count: > 0 })
        {
            using var patience = new CancellationTokenSource(LastWord);
            await reporter.ReportShortageAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return outcome;
    }

    /// <summary>A kill may be repeated. Other signals are sent once for each <paramref name="orderId"/>.</summary>
    public async Task<TryOutcome?> SignalAsync(SignalOrder order, long orderId, CancellationToken cancel)
    {
        var ticket = order.Ticket;
        if (ticket.Store != store.ReadId())
            return new(OutcomeKind.WrongStore);
        log.Information("Signals {Signals} for {Job} {Run}/{Try}", order.Signals, ticket.Job, ticket.Run, ticket.Try);

        var claim = store.For(ticket);
        var signaller = new Signaller(claim, options.SignalPause);
        if (!order.IsKill)
        {
            return store.Find(ticket.Id) is null ? new(OutcomeKind.Detached)
                : claim.TryMarkSignalled(orderId) ? await signaller.SendAsync(order.Signals, cancel)
                : null;
        }

        var outcome = launcher.Forestall(ticket) ?? await signaller.KillAsync(order.Signals, cancel);
        if (outcome is not null && followed.TryGetValue(ticket.Id, out var following))
            following.Killed.TrySetResult(outcome);
        return outcome;
    }

    public async ValueTask DisposeAsync()
    {
        await stopping.CancelAsync();
        await Task.WhenAll(followed.Values.Select(Task (following) => following.Outcome))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stopping.Dispose();
        launching.Dispose();
    }

    private async Task<TryOutcome> FollowAsync(StartOrder order, Following following)
    {
        var ticket = order.Ticket;
        try
        {
            var outcome = await LaunchAsync(order);
            following.Launched.SetResult();
            outcome ??= await AwaitEndAsync(order, store.For(ticket), following.Killed.Task);
            log.Information(
                "{Job} {Run}/{Try}: {Kind} {ExitCode} {Message}",
                ticket.Job, ticket.Run, ticket.Try, outcome.Kind, outcome.ExitCode, outcome.Message ?? "");
            return outcome;
        }
        finally
        {
            followed.TryRemove(ticket.Id, out _);
        }
    }

    private async Task<TryOutcome?> LaunchAsync(StartOrder order)
    {
        await launching.WaitAsync(stopping.Token);
        try
        {
            return await Task.Run(() => launcher.Launch(order));
        }
        finally
        {
            launching.Release();
        }
    }

    private async Task<TryOutcome> AwaitEndAsync(StartOrder order, Claim claim, Task<TryOutcome> killed)
    {
        await claim.Lifeline.ReleasedAsync(stopping.Token);
        await claim.LogPipes.DrainAsync(stopping.Token);
        while (true)
        {
            if (Verdict.Reach(claim) is { } outcome)
                return outcome;
            if (order.Watch is not null && !Verdict.StillRuns(claim.Read()) && Verdict.Reach(claim) is null)
                return await WatchAsync(order, claim, killed);
            await Waiting.UntilAsync(() => !Verdict.StillRuns(claim.Read()), TimeSpan.MaxValue, stopping.Token);
        }
    }

    private async Task<TryOutcome> WatchAsync(StartOrder order, Claim claim, Task<TryOutcome> killed)
    {
        if (options.Rehearse || order.Watch is not { } watch)
            return claim.Settle(Outcomes.Instant(DateTimeOffset.UtcNow));
        using var watching = CancellationTokenSource.CreateLinkedTokenSource(stopping.Token);
        try
        {
            var watcher = new Watcher(claim, watch, launcher.OwnerOf(order), lookout);
            return await await Task.WhenAny(watcher.WatchAsync(watching.Token), killed);
        }
        catch (JobSetUpException error)
        {
            return claim.Settle(Outcomes.NotStarted(OutcomeKind.CouldNotRun, error.Message));
        }
        finally
        {
            await watching.CancelAsync();
        }
    }

    private sealed class Following
    {
        private readonly Lazy<Task<TryOutcome>> outcome;

        public Following(Func<Following, Task<TryOutcome>> follow) => outcome = new(() => follow(this));

        public TaskCompletionSource Launched { get; } = new();

        /// <summary>Ends a watcher at once, even one whose look hangs.</summary>
        public TaskCompletionSource<TryOutcome> Killed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<TryOutcome> Outcome => outcome.Value;
    }
}
