using System.Diagnostics;
using NodaTime;
using Serilog;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Bridge;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>
/// The bridge's one loop. It does one thing at a time, so that AutoSys never has two of its commands at once, and so that a look
/// never overlaps a step of a move.
/// </summary>
internal sealed class BridgeWorker(Database database, BridgeOptions options, IAutoSysCommands commands, ILogger log)
{
    /// <summary>After a report, the bridge rests this many times as long as the report took.</summary>
    private const int RestFactor = 9;

    private const string Restarted = "the bridge was restarted; give the same command again";
    private const string AwayAlarm = "away";
    private const string StrandedAlarm = "stranded";

    /// <summary>One failed command is no outage.</summary>
    private const int FailuresBeforeAlarm = 2;

    private static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(5);

    private readonly Guid _id = Guid.NewGuid();
    private int _failures;

    public async Task RunAsync(Action ready, CancellationToken stop)
    {
        var client = new AutoSysClient(commands, options.MaxCallsPerMinute, stop);
        using var ledger = new Ledger(database) { User = "bridge" };
        for (var isFirst = true; ; await Task.Delay(options.StatusInterval, stop))
        {
            try
            {
                using var listener = new Listener(database, database.BridgeChannel);
                SchedulerLocks.ShortenKeepAlive(listener.Sql);
                if (!BridgeTable.TryLock(listener.Sql))
                    throw new CommandException($"a bridge is running already, on {BridgeTable.Read(listener.Sql)?.Host}");
                try
                {
                    CutoverRequests.FailTaken(listener.Sql, new() { Errors = [Restarted] });
                    if (isFirst) commands.AwaitEarlierCalls(stop);
                    if (isFirst) Start(client, ledger, listener.Sql);
                    isFirst = false;
                    await ServeAsync(client, ledger, listener, ready, stop);
                }
                finally
                {
                    // A connection keeps its locks while it rests in the pool.
                    if (listener.Sql.Connection.State == System.Data.ConnectionState.Open)
                        SchedulerLocks.ReleaseAll(listener.Sql);
                }
            }
            catch (Exception error) when (!isFirst && DatabaseFailures.IsTransient(error))
            {
                log.Warning("The database cannot be reached: {Cause:l}", error.Message);
            }
        }
    }

    private void Start(AutoSysClient client, Ledger ledger, Sql sql)
    {
        RefuseOwnInstance(client, ledger, isKnown: BridgeTable.Read(sql) is not null);
        BridgeTable.TakeOver(sql, _id, Environment.MachineName);
    }

    /// <summary>This instance's own commands have AutoSys's names. Bridged to itself, it would hold every job.</summary>
    private void RefuseOwnInstance(AutoSysClient client, Ledger ledger, bool isKnown)
    {
        var mark = $"{_id:N}";
        SetMark(new(mark, SystemClock.Instance.GetCurrentInstant()));
        try
        {
            if (client.TryRun(AutoSysReports.ReadMark).Text.Contains(mark, StringComparison.Ordinal))
                throw new CommandException($"the commands in {options.Folder} reach this instance itself, and not AutoSys");
        }
        finally
        {
            SetMark(null);
        }

        // At the very first start, a failure is more likely a mistake in the set-up than an outage.
        if (!isKnown && client.TryRun(AutoSysReports.AllGlobals) is { ExitCode: not 0 } failed)
            throw new CommandException($"AutoSys does not answer: {AutoSysClient.Failure(AutoSysReports.AllGlobals, failed)}");

        void SetMark(GlobalValue? value) =>
            ledger.ChangeAsync(change => change.Processor.Estate.Globals[AutoSysReports.MarkGlobal] = value).GetAwaiter()
                .GetResult();
    }

    private async Task ServeAsync(AutoSysClient client, Ledger ledger, Listener listener, Action ready, CancellationToken stop)
    {
        var reports = new AutoSysReports(client, options.Zone ?? Zones.OfInstance(listener.Sql), options.DayFirst);
        while (true)
        {
            var state = new BridgeState(database, ledger, _id, listener.Sql, log);
            try
            {
                await WorkAsync(client, reports, state, listener, ready, stop);
            }
            catch (Exception error) when (error is not (CommandException or OperationCanceledException)
                && !DatabaseFailures.IsTransient(error))
            {
                // Whatever was in memory may be ahead of what was stored.
                RecordFailure(new(database, ledger, _id, listener.Sql, log), error);
                await Task.Delay(options.StatusInterval, stop);
            }
        }
    }

    private async Task WorkAsync(
        AutoSysClient client, AutoSysReports reports, BridgeState state, Listener listener, Action ready, CancellationToken stop)
    {
        var definitions = new DefinitionCopier(client, state, options);
        var follower = new StatusFollower(reports, definitions, state, options);
        var sender = new OutboxSender(client, reports, state);
        var mover = new Mover(client, reports, definitions, follower, sender, state);
        var cutovers = new CutoverHandler(reports, definitions, follower, sender, mover, state, options);
        var (statuses, exports) = (new Pace(options.StatusInterval, client), new Pace(options.DefinitionInterval, client));

        // After a crash, what may have been sent is settled before a look can take it for AutoSys's own doing.
        sender.SendAll();
        follower.Look();
        while (true)
        {
            var hasMore = sender.SendSome();
            if (statuses.IsDue) statuses.Run(follower.Look);
            if (exports.IsDue || follower.WantsDefinitions) exports.Run(() => definitions.Copy());
            follower.WantsDefinitions = false;
            if (mover.HasWork) mover.Advance();
            RecordSuccess(state);
            ready();

            while (CutoverRequests.Take(listener.Sql, _id) is var (id, user, request))
            {
                var result = cutovers.Handle(user, request);
                reports.RemoveMark();
                CutoverRequests.Finish(listener.Sql, id, result, database.BridgeChannel);
            }

            reports.RemoveMark();
            if (hasMore) continue;

            // Shows the schedulers that the bridge works, however long it rests between looks.
            state.Save();
            await listener.WaitAsync(statuses.Wait < MaxWait ? statuses.Wait : MaxWait, stop);
        }
    }

    private void RecordFailure(BridgeState state, Exception error)
    {
        var cause = error is AutoSysException ? error.Message : ErrorText.Describe(error);
        log.Warning("{Cause:l}", cause);
        var stranded = state.InPhase(MovePhase.Blocking, MovePhase.Disarming, MovePhase.Returning, MovePhase.Restoring);
        var left =
            $"{JobNames.Summarize(stranded)} run on neither side until the move is finished, which the bridge goes on trying";
        state.Change(change =>
        {
            CutoverRequests.FailAllOpen(change.Sql, new() { Errors = stranded.Count == 0 ? [cause] : [cause, left] });
            if (stranded.Count > 0)
                state.AlarmOnce(change, StrandedAlarm, Alarm.ExternalDependencyError, stranded[0], $"{left}: {cause}");
            if (++_failures < FailuresBeforeAlarm) return;
            BridgeTable.SetFailing(change.Sql, true);
            state.AlarmOnce(change, AwayAlarm, Alarm.InstanceUnavailable, null, $"The bridge cannot work with AutoSys: {cause}");
        });
    }

    private void RecordSuccess(BridgeState state)
    {
        _failures = 0;
        if (!state.HasAlarm(AwayAlarm) && !state.HasAlarm(StrandedAlarm)) return;
        log.Information("AutoSys answers again");
        state.Change(change =>
        {
            BridgeTable.SetFailing(change.Sql, false);
            state.EndAlarm(AwayAlarm);
            state.EndAlarm(StrandedAlarm);
            change.Processor.Estate.Events.Add(
                new(EventKind.Comment, change.Row.Now) { Text = "The bridge has caught up with AutoSys." });
        });
    }

    /// <summary>Spaces out the reports on all jobs, so that a large estate is asked less often.</summary>
    private sealed class Pace(TimeSpan interval, AutoSysClient client)
    {
        private readonly Stopwatch _sinceLast = Stopwatch.StartNew();
        private TimeSpan _rest;

        public TimeSpan Wait => (_rest > interval ? _rest : interval) - _sinceLast.Elapsed;
        public bool IsDue => Wait <= TimeSpan.Zero;

        public void Run(Action work)
        {
            client.LongestCall = TimeSpan.Zero;
            work();
            _rest = RestFactor * client.LongestCall;
            _sinceLast.Restart();
        }
    }
}
