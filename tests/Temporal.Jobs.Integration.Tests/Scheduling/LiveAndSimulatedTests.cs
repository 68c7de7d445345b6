using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Tests.Properties;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Jil.Conditions;
using Change = (string Job, Temporal.Jobs.Engine.Model.JobStatus Status);

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class LiveAndSimulatedTests
{
    private static readonly DateTime From = new(2026, 3, 2, 0, 0, 0, DateTimeKind.Utc);

    [Theory]
    [InlineData(1, "4.5")]
    [InlineData(2, "12")]
    [InlineData(3, "4.5")]
    [InlineData(4, "12")]
    [InlineData(5, "4.5")]
    [InlineData(6, "12")]
    public async Task A_random_estate_has_the_same_outcomes_in_the_same_causal_order(int seed, string name)
    {
        var estate = RandomEstate.Orderly(seed, size: 24);
        var release = Releases.Parse(name)!.Value;
        var simulation = new Simulated(estate.Jil(), Instant.FromDateTimeUtc(From), release: release);
        var starts = simulation.Read(estate.Script(From)).Events;
        var simulated = simulation.Run(estate.Script(From), Instant.FromDateTimeUtc(From.AddDays(1)))
            .Where(line => line.IsStatusChange).Select(line => (line.Job!, line.Status!.Value)).ToList();
        var jobs = simulation.Processor.Estate.Jobs.All();
        await using var live = await LiveInstance.CreateAsync();
        live.Options = live.Options with { Engine = live.Options.Engine with { Release = release } };
        await live.StartSchedulerAsync();
        live.StartAgent("localhost");
        await live.LoadAsync(estate.Jil());

        foreach (var timed in starts) live.Send(timed.Event);
        await live.EventsAppliedAsync();
        const string InHand = "(select from work_order union all select from job_state where status = 10) as in_hand";
        await Eventually.TrueAsync(() => live.Count(InHand) == 0);

        Assert.Contains(simulated, change => change.Item2.HasEnded());
        Assert.Equal(Outcomes(jobs, simulated), Outcomes(jobs, live.StatusChanges()));
        Assert.Equal(CausalOrder(jobs, simulated), CausalOrder(jobs, live.StatusChanges()));
    }

    /// <summary>Whether a job had to queue depends on how long the others took, and so does not count.</summary>
    private static List<Change> Decisive(List<Change> changes, params string[] jobs) => changes.FindAll(change =>
        jobs.Contains(change.Job) && change.Status is not (JobStatus.Starting or JobStatus.QueueWait or JobStatus.ResourceWait));

    private static IEnumerable<string> Outcomes(IEnumerable<Job> jobs, List<Change> changes) =>
        jobs.Select(job => string.Join(' ', Decisive(changes, job.Name)));

    /// <summary>How each job's changes interleave with those of its box and of the job that it waits for.</summary>
    private static IEnumerable<string> CausalOrder(IEnumerable<Job> jobs, List<Change> changes) =>
        from job in jobs
        from cause in (job.Saved.Condition?.Atoms.OfType<JobAtom>().Select(atom => atom.Job) ?? []).Append(job.Saved.BoxName)
        where cause is not null
        select string.Join(' ', Decisive(changes, job.Name, cause));
}
