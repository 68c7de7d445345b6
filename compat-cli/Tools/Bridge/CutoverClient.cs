using System.Diagnostics;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Access;
using Temporal.Jobs.Store.Bridge;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>Asks the bridge for a cut-over, and waits for its answer.</summary>
internal sealed class CutoverClient(Database database, string user, Func<CancellationToken, Task<AgentRequests>> reachAgents)
{
    /// <summary>How long to wait for a bridge that has only just been started.</summary>
    private static readonly TimeSpan StartTimeout = TimeSpan.FromSeconds(10);

    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);

    public async Task<CutoverResult> RunAsync(CutoverRequest request, CancellationToken stop)
    {
        RequirePermission(new(database, user));
        using var listener = new Listener(database, database.BridgeChannel);
        await AwaitBridgeAsync(listener, stop);
        return await CheckAndAskAsync(listener, request, stop);
    }

    private static async Task AwaitBridgeAsync(Listener listener, CancellationToken stop)
    {
        for (var began = Stopwatch.GetTimestamp(); ; await Task.Delay(CheckInterval / 5, stop))
        {
            var bridge = BridgeTable.Read(listener.Sql);
            if (bridge is { IsRunning: true, LookedAt: not null }) return;
            if (bridge is { IsRunning: true, IsFailing: true })
                throw new CommandException("the bridge cannot reach AutoSys; 'tjobs alarms' says why");
            if (bridge?.IsRunning != true && Stopwatch.GetElapsedTime(began) > StartTimeout)
                throw new CommandException("no bridge is running; 'tjobs bridge --autosys DIR' starts one");
        }
    }

    public static void RequirePermission(Session session)
    {
        if (session.Sender.Door == SenderKind.Login)
            throw new CommandException("a cut-over needs the database owner's credentials");
        var refusal = Ledger.Inspect(
            session.Database, (processor, sql) =>
                new Policy(AccessTable.Read(sql), session.Sender, processor.Estate.Jobs).WhyCannotCutOver());
        if (refusal is not null) throw new CommandException(refusal);
    }

    /// <summary>The agents are asked from here, since the bridge's machine need not reach Temporal.</summary>
    private async Task<CutoverResult> CheckAndAskAsync(Listener listener, CutoverRequest request, CancellationToken stop)
    {
        if (request.Back) return await AskAsync(listener, request, stop);

        // The bridge may not have copied a job that was inserted a moment ago, and a dry run makes it look.
        var agents = AgentCheck.Plan(database, request);
        if (agents.HasUnknownNames)
        {
            var answer = await AskAsync(listener, request with { DryRun = true }, stop);
            agents = AgentCheck.Plan(database, request);
            if (agents.HasUnknownNames && answer.Errors.Count > 0) return answer;
        }

        var errors = await agents.RunAsync(reachAgents, stop);
        var result =
            await AskAsync(listener, request with { Checked = agents.Roots, DryRun = request.DryRun || errors.Count > 0 }, stop);
        return errors.Count == 0 ? result : result with { Jobs = [], Commands = [], Errors = [.. result.Errors, .. errors] };
    }

    private async Task<CutoverResult> AskAsync(Listener listener, CutoverRequest request, CancellationToken stop)
    {
        var id = CutoverRequests.Add(listener.Sql, user, request, database.BridgeChannel);
        while (true)
        {
            if (CutoverRequests.ResultOf(listener.Sql, id) is { } result) return result;
            if (stop.IsCancellationRequested || BridgeTable.Read(listener.Sql)?.IsRunning != true)
            {
                var failure = new CutoverResult { Errors = [Unfinished(listener.Sql, stop.IsCancellationRequested)] };
                CutoverRequests.Finish(listener.Sql, id, failure, database.BridgeChannel);
                return failure;
            }

            await listener.WaitAsync(CheckInterval, CancellationToken.None);
        }
    }

    private static string Unfinished(Sql sql, bool isInterrupted)
    {
        var moving = BridgeTable.TopLevelNames(sql, Side.Neither);
        return (isInterrupted, moving.Count > 0) switch
        {
            (true, true) => $"interrupted; the bridge goes on moving {JobNames.Summarize(moving)}",
            (true, false) => "interrupted; the bridge may still make the move, and 'tjobs shadow' shows where the jobs are",
            (false, true) => $"the bridge has stopped, and {JobNames.Summarize(moving)} run on neither side; "
                + "start it, and give the same command again",
            _ => "the bridge has stopped, with every job on one side; start it, and give the same command again",
        };
    }
}
