using System.Diagnostics;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Faults.Harness;

internal enum Fault
{
    KillScheduler, KillAgent, RestartPostgres, CrashPostgres, RestartTemporal, Cut, Delay, LoseInFlight, Refuse,
}

/// <summary>
/// Injects storms of overlapping faults, each once jobs are running again. The seed picks the faults; a target that is
/// still down is passed over.
/// </summary>
internal sealed class FaultInjector(Cluster cluster, MixedEstate estate, Random random)
{
    private const int FaultsPerStorm = 12, StartsBetweenStorms = 4;
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(200);

    /// <summary>Faults that take long to heal are rare, or no job would run between faults.</summary>
    private static readonly Dictionary<Fault, int> Weights = new()
    {
        [Fault.KillScheduler] = 50,
        [Fault.KillAgent] = 50,
        [Fault.RestartPostgres] = 10,
        [Fault.CrashPostgres] = 10,
        [Fault.RestartTemporal] = 5,
        [Fault.Cut] = 250,
        [Fault.Delay] = 330,
        [Fault.LoseInFlight] = 150,
        [Fault.Refuse] = 80,
    };

    private readonly Dictionary<object, Task> _healing = [];

    /// <summary>Returns the faults made, with each kind among them, once the servers and links have healed.</summary>
    public async Task<List<Fault>> RunAsync(int count, TimeSpan longestCalm)
    {
        Fault[] owed = [.. Weights.Keys.Where(kind => kind != Fault.RestartTemporal || cluster.CanRestartTemporal)];
        Fault[] urn = [.. owed.SelectMany(kind => Enumerable.Repeat(kind, Weights[kind]))];
        random.Shuffle(owed);
        List<Fault> made = [];
        while (made.Count < count || owed.Except(made).Any())
        {
            if (made.Count % FaultsPerStorm == 0) await CalmAsync(made.Count == 0 ? Eventually.Limit : longestCalm);
            await Task.Delay(Pause * 2 * random.NextDouble());
            var drawn = random.GetItems(urn, 8);
            foreach (var kind in made.Count % 2 == 0 ? owed.Except(made).Concat(drawn) : drawn)
            {
                if (!TryInject(kind)) continue;
                made.Add(kind);
                break;
            }
        }

        await Task.WhenAll(_healing.Values);
        return made;
    }

    private static bool TryKill(WorkerProcess worker)
    {
        if (!worker.IsUp) return false;
        worker.Kill();
        return true;
    }

    private static async Task LoseInFlightAsync(FaultyLink link, TimeSpan time)
    {
        var delay = link.DelayAsync(time);
        await Task.Delay(time / 2);
        link.Cut();
        await delay;
    }

    private async Task CalmAsync(TimeSpan longest)
    {
        var (enough, waited) = (estate.Starts + StartsBetweenStorms, Stopwatch.StartNew());
        do
        {
            foreach (var worker in cluster.Workers) worker.StartIfDown();
            await Task.Delay(Pause);
        }
        while (estate.Starts < enough && waited.Elapsed < longest);
    }

    private bool TryInject(Fault kind)
    {
        var (link, time) = (Pick(cluster.Links), TimeSpan.FromMilliseconds(random.Next(100, 3000)));
        return kind switch
        {
            // A scheduler is slow to start, so the last one is mostly spared.
            Fault.KillScheduler =>
                (random.Next(10) == 0 || cluster.Schedulers.All(each => each.IsUp)) && TryKill(Pick(cluster.Schedulers)),
            Fault.KillAgent => TryKill(Pick(cluster.Agents)),
            Fault.RestartPostgres => TryBegin("postgres", () => cluster.RestartPostgresAsync(immediate: false)),
            Fault.CrashPostgres => TryBegin("postgres", () => cluster.RestartPostgresAsync(immediate: true)),
            Fault.RestartTemporal => TryBegin("temporal", cluster.RestartTemporalAsync),
            Fault.Cut => TryBegin(link, () => link.RefuseAsync(TimeSpan.Zero)),
            Fault.Delay => TryBegin(link, () => link.DelayAsync(time)),
            Fault.LoseInFlight => TryBegin(link, () => LoseInFlightAsync(link, time)),
            _ => TryBegin(link, () => link.RefuseAsync(time)),
        };
    }

    /// <summary>A fault that failed to heal stays, so that its cause fails the run.</summary>
    private bool TryBegin(object target, Func<Task> fault)
    {
        if (_healing.GetValueOrDefault(target) is { IsCompletedSuccessfully: false }) return false;
        _healing[target] = fault();
        return true;
    }

    private T Pick<T>(IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
