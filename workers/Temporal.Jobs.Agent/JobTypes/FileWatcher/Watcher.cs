using System.Diagnostics;
using System.Globalization;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.JobTypes.FileWatcher;

/// <summary>Watches for one try inside the agent. Its baseline and locked file are in the claim, for the next agent.</summary>
internal sealed class Watcher(Claim claim, FileWatch watch, Account owner, FilePoller poller)
{
    public async Task<TryOutcome> WatchAsync(CancellationToken cancel)
    {
        var state = claim.Read();
        var path = state.Baseline?.Path ?? ClaimRecords.Of(claim)[^1].Text;
        var finder = new FileFinder(new(owner), path, watch.Recursive) { User = UserId(), Group = GroupId() };
        var rule = state.Baseline is { } known ? RuleFor(known, state.LockedFile) : null;
        var continuous = watch.Continuous && state.Baseline is { } start ? new ContinuousWatcher(claim, watch, start) : null;
        var (clock, stateLength) = (Stopwatch.StartNew(), 0L);
        for (var cost = TimeSpan.Zero; ; await poller.WaitAsync(cost, cancel))
        {
            // Another agent on this store may have taken a kill.
            var length = new FileInfo(claim.StateFile).Length;
            if (length != stateLength && OutcomeResolver.Resolve(claim) is { } settled)
                return settled;
            stateLength = length;

            continuous?.CatchUp();
            var locked = rule?.LockedFile;
            IReadOnlyDictionary<string, FileFacts> files;
            try
            {
                (files, cost) = await poller.PollAsync(path, () => Poll(finder, locked), cancel);
            }
            catch (Exception error) when (Files.IsFailure(error))
            {
                // A path that could be watched once may be out of reach for a while.
                if (rule is null)
                    return claim.Settle(TryOutcomes.NotStarted(OutcomeKind.CouldNotRun, $"Cannot watch {error.Message}"));
                continue;
            }

            rule ??= Begin(new(path, files));
            if (watch.Continuous)
            {
                (continuous ??= new(claim, watch, new(path, files))).Record(files);
                continue;
            }

            if (rule.Evaluate(files, clock.Elapsed) is { } result)
                return Finish(result);
            if (rule.LockedFile != locked)
                claim.Record(ClaimState.LockLine, rule.LockedFile);
        }
    }

    private static SortedDictionary<string, FileFacts> Poll(FileFinder finder, string? locked) =>
        locked is not null && finder.Examine(locked) is { } facts
            ? new(StringComparer.Ordinal) { [locked] = facts }
            : finder.Find();

    private uint? UserId() => watch.FileOwner is not { } name ? null
        : Account.Find(name)?.User ?? Number(name)
            ?? throw new JobSetUpException($"The watch_file_owner {name} is no user of this machine");

    private uint? GroupId() => watch.FileGroup is not { } name ? null
        : Account.FindGroup(name) ?? Number(name)
            ?? throw new JobSetUpException($"The watch_file_groupname {name} is no group of this machine");

    private static uint? Number(string text) => uint.TryParse(text, CultureInfo.InvariantCulture, out var id) ? id : null;

    private WatchRule Begin(WatchBaseline baseline)
    {
        claim.Record(ClaimState.BaselineLine, baseline, durably: true);
        return RuleFor(baseline, null);
    }

    private WatchRule RuleFor(WatchBaseline baseline, string? locked) =>
        new(watch with { Path = baseline.Path }, baseline.Files, locked);

    private TryOutcome Finish(WatchResult result)
    {
        var message = result.Message is null ? null : TryOutcomes.OneLine(result.Message);
        var outcome = claim.Read().Ending(OutcomeKind.Exited, result.ExitCode, message, DateTimeOffset.UtcNow);
        return OutcomeResolver.Resolve(claim) ?? claim.Settle(outcome, durably: true);
    }
}
