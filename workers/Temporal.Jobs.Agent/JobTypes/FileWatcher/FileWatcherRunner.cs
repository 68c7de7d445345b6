using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.JobTypes.FileWatcher;

namespace Temporal.Jobs.Agent.JobTypes.FileWatcher;

/// <summary>Runs file watchers and file triggers. The owner's shell expands the path, and the agent then polls it.</summary>
internal sealed class FileWatcherRunner : WatchingRunner
{
    private readonly FilePoller _poller = new();
    private readonly AnswerPacer _pacer = new();

    public override string TypeName => FileWatcherType.TypeName;

    public override IEnumerable<string> ScriptLines(StartOrder order, JobScript script) =>
    [
        .. script.Resolve(ClaimRecords.SetUp, "watch_file", order.Watch!.Path),
        JobScript.Note(ClaimRecords.Ready, "\"$_tjobs_path\""),
    ];

    public override Task<TryOutcome> WatchAsync(StartOrder order, Claim claim, Account owner, CancellationToken cancel) =>
        new Watcher(claim, order.Watch!, owner, _poller).WatchAsync(cancel);

    public override Task PaceReplyAsync(CancellationToken cancel) =>
        Task.Delay(_pacer.ReserveSlot(Environment.TickCount64), cancel);
}
