using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Faults.Harness;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Faults;

/// <summary>Races between two schedulers, round after round on the same jobs.</summary>
public sealed class RaceTests
{
    [Fact]
    public async Task A_fan_in_starts_once_in_every_round()
    {
        string[] feeders = [.. Enumerable.Range(0, 20).Select(number => $"f{number}")];
        await using var live = await StartAsync(
            string.Concat(feeders.Select(name => Command(name, "", "flock -s go true")))
            + Command("sum", $"condition: {string.Join(" & ", feeders.Select(name => $"s({name})"))}"));
        await live.StartSchedulerAsync();

        for (var round = 1; round <= FaultSettings.RaceRounds; round++)
        {
            // The feeders wait on a lock, since twenty that poll for a file starve a real Temporal server of CPU.
            using (File.Open(live.PathOf("go"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None))
            {
                foreach (var name in feeders) live.Send(EventKind.StartJob, name);
                await Eventually.TrueAsync(() => live.Count("job_state where status = 1") == feeders.Length);
            }

            await live.IdleAsync();

            Assert.Equal(round, live.Marks.Length);
        }
    }

    [Theory]
    [InlineData("condition: RIVALS")]
    [InlineData("job_load: 60\npriority: 1")]
    public async Task Members_of_different_boxes_take_turns_in_every_round(string exclusion)
    {
        string[] names = ["w", "x", "y", "z"];
        await using var live = await StartAsync(
            "insert_machine: m1\ntype: r\nmax_load: 100\n" + string.Concat(names.Select(Boxed)));
        await live.StartSchedulerAsync();

        for (var round = 1; round <= FaultSettings.RaceRounds; round++)
        {
            File.Delete(live.PathOf("marks"));
            await Task.WhenAll(
                names.Select(name => live.SignalAsync($"in_{name}", new { @event = "STARTJOB", job = $"in_{name}" })));
            await Eventually.TrueAsync(() => live.Count("job_run where status = 4") >= 2 * names.Length * round);

            Assert.Equal(names.SelectMany(name => (string[])[name, name]), live.Marks.Order());
            Assert.All(live.Marks.Chunk(2), turn => Assert.Equal(turn[0], turn[1]));
        }

        string Boxed(string name)
        {
            var rivals = string.Join(" & ", names.Except([name]).Select(rival => $"n({rival})"));
            var attributes = $"box_name: in_{name}\n{exclusion.Replace("RIVALS", rivals, StringComparison.Ordinal)}";
            return Box($"in_{name}", "permission: wx,mx") + Command(name, attributes, "MARK; sleep 0.05; MARK");
        }
    }
}
