using System.Globalization;
using System.Text;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Faults.Harness;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store.Bridge;
using Xunit.Abstractions;

namespace Temporal.Jobs.Integration.Tests.Tools.Bridge;

/// <summary>
/// Moves the applications of a random estate over and back while it runs, and crashes the bridge at a step of each move. The
/// suite tries a sample of the steps; the variables TJOBS_BRIDGE_ROUNDS and TJOBS_BRIDGE_PROCESSES make it try all, with
/// processes.
/// </summary>
public sealed class BridgeFaultTests(ITestOutputHelper output)
{
    /// <summary>A little more than the commands that one move gives to AutoSys.</summary>
    private const int Steps = 32;

    private static readonly string[] Applications = ["HR", "PAY", "BANK"];

    private readonly Random _random = new(FaultSettings.Seed);

    [LongFact]
    public async Task No_job_runs_twice_or_is_lost_whatever_step_the_bridge_crashes_at()
    {
        await using var sides = FaultSettings.Text("TJOBS_BRIDGE_PROCESSES") is null ? new TwoSides() : new ProcessSides();
        await sides.CreateAsync(RandomJil());
        var definitions = sides.Export();

        // The first round, which never moves, says what every other must run.
        sides.AutoSys.Send(EventKind.StartJob, "first");
        await sides.AutoSys.ReachesAsync("last", JobStatus.Success);
        var perRound = sides.AutoSys.Marks;
        await sides.StartBridgeAsync();

        var rounds = int.Parse(FaultSettings.Text("TJOBS_BRIDGE_ROUNDS") ?? "6", CultureInfo.InvariantCulture);
        var crashes = new Dictionary<bool, Queue<int>> { [false] = Shuffled(), [true] = Shuffled() };
        var (moved, crashed) = (new HashSet<string>(), 0);
        for (var round = 1; round <= rounds; round++)
        {
            var application = Applications[_random.Next(Applications.Length)];
            var request =
                new CutoverRequest([], [application], []) { Back = !moved.Add(application) && moved.Remove(application) };
            var step = crashes[request.Back].Dequeue();
            crashes[request.Back].Enqueue(step);
            if (await RunRoundAsync(sides, request, (step / 2) + 1, afterIt: step % 2 == 1)) crashed++;

            var expected = perRound.SelectMany(job => Enumerable.Repeat(job, round + 1)).Order().ToList();
            await Eventually.TrueAsync(() => sides.AutoSys.Marks.Count(job => job == "last") > round);
            await sides.AutoSys.ReachesAsync("last", JobStatus.Success);
            await sides.CaughtUpAsync();
            Assert.Equal(expected, sides.AutoSys.Marks.Concat(sides.Here.Marks).Order());
            Assert.Equal(0, sides.Here.Count($"job_state where side = {(int)Side.Neither}"));
        }

        foreach (var application in moved) await MoveAsync(sides, new([], [application], []) { Back = true });
        output.WriteLine(
            $"{rounds} rounds, {crashed} crashes; {sides.Here.Marks.Length} runs here, {sides.AutoSys.Marks.Length} there");
        Assert.Equal(definitions, sides.Export());
        Assert.NotEmpty(sides.Here.Marks);
        Assert.NotEqual(0, crashed);
    }

    /// <summary>Repeats until the jobs happen to be idle.</summary>
    private static Task MoveAsync(TwoSides sides, CutoverRequest request) =>
        Eventually.PassesAsync(async () => Assert.Empty((await sides.CutoverAsync(request)).Errors));

    /// <summary>
    /// The estate is started before the move or while the bridge is down, so that starts fall due at every step.
    /// </summary>
    private async Task<bool> RunRoundAsync(TwoSides sides, CutoverRequest request, int call, bool afterIt)
    {
        var startsFirst = _random.Next(3) == 0;
        if (startsFirst) sides.AutoSys.Send(EventKind.StartJob, "first");
        sides.CrashAt(call, afterIt, _ => sides.Here.Count("cutover where taken_by is not null and result is null") > 0);
        var errors = (await sides.CutoverAsync(request)).Errors;
        var hasCrashed = sides.Here.Database.Use(BridgeTable.Read)?.IsRunning == false;
        output.WriteLine(
            $"{request.Applications[0]} back={request.Back} call={call} after={afterIt}: {string.Join("; ", errors)}");

        await sides.StopBridgeAsync();
        if (!startsFirst) await sides.AutoSys.RunJobAsync("first");
        await sides.RestartSchedulerAsync();
        await sides.StartBridgeAsync();
        await MoveAsync(sides, request);
        return hasCrashed;
    }

    private Queue<int> Shuffled() => new(Enumerable.Range(0, 2 * Steps).OrderBy(_ => _random.Next()));

    /// <summary>
    /// Each job runs once for each start of <c>first</c>, and <c>last</c> after them all. Those two stay in AutoSys.
    /// </summary>
    private string RandomJil()
    {
        var jil = new StringBuilder(TwoSides.Job("first"));
        List<string> earlier = ["first"], roots = [];
        foreach (var application in Applications.Concat(Applications))
        {
            var name = $"{application.ToLowerInvariant()}{roots.Count}";
            var causes = earlier.OrderBy(_ => _random.Next()).Take(_random.Next(1, 3));
            var attributes = $"application: {application}\ncondition: {string.Join(" & ", causes.Select(job => $"d({job},0)"))}";
            roots.Add(name);
            earlier.Add(name);
            if (_random.Next(2) == 0)
            {
                jil.Append(TwoSides.Job(name, attributes, $"MARK; exit {_random.Next(2)}"));
                continue;
            }

            jil.Append(LiveInstance.Box(name, attributes)).Append(TwoSides.Job($"{name}_a", $"box_name: {name}"))
                .Append(TwoSides.Job($"{name}_b", $"box_name: {name}\ncondition: s({name}_a)", $"MARK; exit {_random.Next(2)}"));
            earlier.Add($"{name}_a");
        }

        return jil.Append(TwoSides.Job("last", $"condition: {string.Join(" & ", roots.Select(job => $"d({job},0)"))}"))
            .ToString();
    }
}
