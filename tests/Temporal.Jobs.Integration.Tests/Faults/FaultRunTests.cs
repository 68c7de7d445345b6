using System.Diagnostics;
using Temporal.Jobs.Client;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Integration.Tests.Faults.Harness;
using Temporal.Jobs.Integration.Tests.Support;
using Temporalio.Client;
using Xunit.Abstractions;

namespace Temporal.Jobs.Integration.Tests.Faults;

public sealed class FaultRunTests(ITestOutputHelper output)
{
    private const string WorkInHand = """
        select l::text from lane l union all select o::text from work_order o
        union all select e::text from sent_event e where state = 0
        union all select p::text from pending_alarm p where position is null
        union all select w::text from watchdog w, instance where position < last_position
        """;

    [Fact]
    public async Task No_run_is_lost_or_repeated_whatever_fails()
    {
        await using var cluster = await Cluster.CreateAsync();
        var estate = new MixedEstate(cluster.Folder);
        using var jobs = await JobsClient.ConnectAsync(cluster.LinkToDatabase(), cluster.Name);
        var traffic = new Traffic(cluster, estate, jobs, await TemporalClient.ConnectAsync(new(cluster.LinkToTemporal())));
        Assert.Empty((await jobs.LoadAsync(estate.Install())).Problems);
        await Task.WhenAll(cluster.Workers.Select(worker => worker.StartAsync()));

        var clock = Stopwatch.StartNew();
        var faults = new FaultInjector(cluster, estate, new(FaultSettings.Seed))
            .RunAsync(FaultSettings.Count, FaultSettings.LongestCalm);
        await Task.WhenAll(faults, traffic.RunAsync(FaultSettings.Seed, until: faults));
        var (faulty, startsUnderFaults) = (clock.Elapsed, estate.Starts);
        await traffic.RepeatSignalsOfLostNamespacesAsync();
        var left = await SettleAsync(cluster, estate, traffic);

        var evidence = Evidence.Gather(cluster.Database, estate.RecordsFile, traffic.Accepted);
        output.WriteLine($"""
            seed {FaultSettings.Seed}, on {(cluster.IsOnSandbox ? "the Sandbox" : "Temporal")}
            {(await faults).Count} faults in {faulty.TotalSeconds:F0} s
            at rest {(clock.Elapsed - faulty).TotalSeconds:F0} s later
            {string.Join(", ", (await faults).Order().CountBy(kind => kind).Select(kind => $"{kind.Value} {kind.Key}"))}
            {evidence.Accepted.Count} events, {evidence.Tries.Count} tries
            {startsUnderFaults} processes started under faults
            {evidence.Tries.Count(run => run.Status == JobStatus.Terminated)} killed
            {evidence.Tries.Count(run => run.ExitCode == ExitCodes.Vanished)} unknown outcomes
            {Checks.LateStarts(evidence).Count()} starts later than the watchdog's limit
            """);
        List<string> violations = [.. Checks.Violations(evidence), .. left.Select(row => $"still in hand: {row}")];
        if (violations.Count == 0) return;
        foreach (var worker in cluster.Workers) output.WriteLine(string.Join('\n', worker.Log.Split('\n').TakeLast(40)));
        Assert.Fail(string.Join('\n', violations));
    }

    /// <summary>Returns the work that is still pending at the time limit. The checks decide whether that is a failure.</summary>
    private static async Task<List<string>> SettleAsync(Cluster cluster, MixedEstate estate, Traffic traffic)
    {
        for (var waited = Stopwatch.StartNew(); ; await Task.Delay(250))
        {
            foreach (var worker in cluster.Workers) worker.StartIfDown();
            estate.DeliverWatchedFile();
            var (stored, left) = cluster.Database.Read(sql => (
                sql.Single("select count(*) from sent_event", row => row.GetInt64(0)),
                sql.Query(WorkInHand, row => row.GetString(0))));
            if ((left.Count == 0 && stored >= traffic.Accepted.Count) || waited.Elapsed > 2 * Eventually.Limit) return left;
        }
    }
}
