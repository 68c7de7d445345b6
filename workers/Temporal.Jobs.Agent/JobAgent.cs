using System.Collections.Concurrent;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.JobTypes;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent;

/// <summary>
/// Carries out orders, any of which may come any number of times. A try is followed once however many callers wait for it,
/// and also after they have left, so that a watcher's steady interval does not restart for each caller.
/// </summary>
internal sealed class JobAgent : IAsyncDisposable
{
    private static readonly TimeSpan LastReportTimeout = TimeSpan.FromSeconds(5);

    private readonly AgentOptions _options;
    private readonly Serilog.ILogger _log;
    private readonly ClaimStore _store;
    private readonly Launcher _launcher;
    private readonly JobRunners _runners;
    private readonly CpuMeter _cpu = new();
    private readonly CancellationTokenSource _stopping = new();
    private readonly ConcurrentDictionary<string, FollowedTry> _followed = new(StringComparer.Ordinal);

    // A launch blocks on the disk, and a burst of them must leave threads for kills.
    private readonly SemaphoreSlim _launching = new(Environment.ProcessorCount);

    public JobAgent(AgentOptions options, Serilog.ILogger log)
    {
        (_options, _log) = (options, log);
        _store = new(options.Folder);
        _runners = new(options);
        _launcher = new(options, _store, log);
    }

    public async Task<MachineReading> ProbeAsync() => new(_store.ReadId(), await _cpu.IdlePercentAsync());

    /// <summary>Cancelling ends the wait, and never the job.</summary>
    public async Task<TryOutcome> RunAsync(StartOrder order, SendProgress send, CancellationToken cancel)
    {
        if (order.Ticket.Store != _store.ReadId())
            return new(OutcomeKind.WrongStore);
        cancel.ThrowIfCancellationRequested();

        var following = _followed.GetOrAdd(order.Ticket.Id, _ => new(self => FollowAsync(order, self)));
        var reporter = new ProgressReporter(order, _store.For(order.Ticket), send, _log);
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

        if (order.SpaceChecks.Count > 0 && _runners.For(order) is WatchingRunner)
        {
            using var timeout = new CancellationTokenSource(LastReportTimeout);
            await reporter.ReportShortageAsync(timeout.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return await CompleteAsync(outcome, order.Ticket, cancel);
    }

    public Task PaceReplyAsync(StartOrder order, CancellationToken cancel) =>
        _runners.For(order)?.PaceReplyAsync(cancel) ?? Task.CompletedTask;

    /// <summary>A kill may be repeated. Other signals are sent once for each <paramref name="orderId"/>.</summary>
    public async Task<TryOutcome?> SignalAsync(SignalOrder order, long orderId, CancellationToken cancel)
    {
        var ticket = order.Ticket;
        if (ticket.Store != _store.ReadId())
            return new(OutcomeKind.WrongStore);
        _log.Information("Signals {Signals} for {Job} {Run}/{Try}", order.Signals, ticket.Job, ticket.Run, ticket.Try);

        var claim = _store.For(ticket);
        var sender = new SignalSender(claim, _options.SignalPause);
        if (!order.IsKill)
        {
            return _store.Find(ticket.Id) is null ? new(OutcomeKind.Detached)
                : !claim.TryMarkSignalled(orderId) ? null
                : await sender.SendAsync(order.Signals, cancel) is { } ended ? await CompleteAsync(ended, ticket, cancel)
                : null;
        }

        var outcome = _launcher.Forestall(ticket) ?? await sender.KillAsync(order.Signals, cancel);
        if (outcome is not null && _followed.TryGetValue(ticket.Id, out var following))
            following.Killed.TrySetResult(outcome);
        return outcome is null ? null : await CompleteAsync(outcome, ticket, cancel);
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await Task.WhenAll(_followed.Values.Select(Task (following) => following.Outcome))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _stopping.Dispose();
        _launching.Dispose();
    }

    /// <summary>Adds what the claim keeps apart from the outcome, because of its size.</summary>
    private async Task<TryOutcome> CompleteAsync(TryOutcome outcome, TryTicket ticket, CancellationToken cancel) =>
        _store.Find(ticket.Id) is not { } claim ? outcome : outcome with
        {
            Output = outcome.Kind == OutcomeKind.Exited ? await claim.Blobs.CaptureAsync(cancel) : null,
            Alerts = AlertLog.Last(claim),
        };

    private async Task<TryOutcome> FollowAsync(StartOrder order, FollowedTry following)
    {
        var ticket = order.Ticket;
        try
        {
            var outcome = await LaunchAsync(order);
            following.Launched.SetResult();
            outcome ??= await AwaitEndAsync(order, _store.For(ticket), following.Killed.Task);
            _log.Information(
                "{Job} {Run}/{Try}: {Kind} {ExitCode} {Message}",
                ticket.Job, ticket.Run, ticket.Try, outcome.Kind, outcome.ExitCode, outcome.Message ?? "");
            return outcome;
        }
        finally
        {
            _followed.TryRemove(ticket.Id, out _);
        }
    }

    private async Task<TryOutcome?> LaunchAsync(StartOrder order)
    {
        await _launching.WaitAsync(_stopping.Token);
        try
        {
            return await Task.Run(() => _launcher.Launch(order, _runners.For(order)));
        }
        finally
        {
            _launching.Release();
        }
    }

    private async Task<TryOutcome> AwaitEndAsync(StartOrder order, Claim claim, Task<TryOutcome> killed)
    {
        await claim.Lifeline.ReleasedAsync(_stopping.Token);
        await claim.LogPipes.DrainAsync(_stopping.Token);
        while (true)
        {
            if (OutcomeResolver.Resolve(claim) is { } outcome)
                return outcome;
            if (claim.Read() is { IsWatcher: true } state && !OutcomeResolver.StillRuns(state)
                && OutcomeResolver.Resolve(claim) is null)
                return await WatchAsync(order, claim, killed);
            await Polling.UntilAsync(() => !OutcomeResolver.StillRuns(claim.Read()), TimeSpan.MaxValue, _stopping.Token);
        }
    }

    private async Task<TryOutcome> WatchAsync(StartOrder order, Claim claim, Task<TryOutcome> killed)
    {
        if (_options.Rehearse)
            return claim.Settle(TryOutcomes.Instant(DateTimeOffset.UtcNow));

        // A newer agent on this claim store began the try.
        if (_runners.For(order) is not WatchingRunner runner)
            return claim.Settle(TryOutcomes.Lost(JobRunners.TooOldFor(order)));
        using var watching = CancellationTokenSource.CreateLinkedTokenSource(_stopping.Token);
        try
        {
            return await await Task.WhenAny(runner.WatchAsync(order, claim, _launcher.OwnerOf(order), watching.Token), killed);
        }
        catch (JobSetUpException error)
        {
            return claim.Settle(TryOutcomes.NotStarted(OutcomeKind.CouldNotRun, error.Message));
        }
        finally
        {
            await watching.CancelAsync();
        }
    }

    private sealed class FollowedTry
    {
        private readonly Lazy<Task<TryOutcome>> _outcome;

        public FollowedTry(Func<FollowedTry, Task<TryOutcome>> follow) => _outcome = new(() => follow(this));

        public TaskCompletionSource Launched { get; } = new();

        /// <summary>Ends a watcher at once, even one whose poll hangs.</summary>
        public TaskCompletionSource<TryOutcome> Killed { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<TryOutcome> Outcome => _outcome.Value;
    }
}
