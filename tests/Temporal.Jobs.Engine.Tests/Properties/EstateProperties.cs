using CsCheck;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Tests.Properties;

public sealed class EstatePropertiesUnder45() : EstateProperties("4.5");

public sealed class EstatePropertiesUnder12() : EstateProperties("12");

public abstract class EstateProperties(string release)
{
    private static readonly Instant From = Simulated.Utc("2026-03-02");
    private static readonly Instant To = From + Duration.FromHours(3);

    [Fact]
    public void A_member_starts_only_while_its_box_runs_and_once_in_each_run() => ForAll(forceful: false, estate =>
    {
        var boxOf = estate.Jobs.ToDictionary(job => job.Name, job => job.Box);
        var statuses = new Dictionary<string, JobStatus>();
        var (started, retrying) = (new HashSet<string>(), new HashSet<string>());
        foreach (var (job, status) in StatusChanges(estate))
        {
            var begins = status.CountsAsRunning() && !statuses.GetValueOrDefault(job).CountsAsRunning();
            statuses[job] = status;
            if (status == JobStatus.Running) started.RemoveWhere(member => boxOf[member] == job);
            if (status == JobStatus.Restart) retrying.Add(job);
            else if (status.HasEnded()) retrying.Remove(job);

            // A job that is set aside or put on no-exec between tries has not had its run.
            if ((status.IsSetAside() || status == JobStatus.Inactive) && retrying.Remove(job)) started.Remove(job);
            if (!begins || boxOf[job] is not { } box || retrying.Contains(job)) continue;
            Assert.True(statuses.GetValueOrDefault(box) == JobStatus.Running, $"{job} started outside a run of {box}.");
            Assert.True(started.Add(job), $"{job} started twice in a run of {box}.");
        }
    });

    [Fact]
    public void No_job_overlaps_itself_and_rivals_never_overlap() => ForAll(forceful: false, estate =>
    {
        var (running, simulated) = (new HashSet<string>(), Load(estate.Jil()));
        foreach (var (job, status) in StatusChanges(estate, simulated))
        {
            // In later releases a job that is deleted excludes nobody, though its process goes on.
            running.RemoveWhere(name => simulated.Processor.Estate.Jobs[name] is null);
            if (status == JobStatus.Running) Assert.True(running.Add(job), $"{job} overlaps itself.");
            else running.Remove(job);
            Assert.False(running.IsSupersetOf([estate.Jobs[0].Name, estate.Jobs[^1].Name]), "The rivals overlap.");
        }
    });

    [Fact]
    public void Running_jobs_stay_within_load_and_resource_limits() => ForAll(forceful: false, estate =>
    {
        var simulated = Load(estate.Jil());
        var definitions = simulated.Processor.Estate.Jobs.All().ToDictionary(job => job.Name, job => job.Saved);
        var machineOf = new Dictionary<JobDefinition, string>(ReferenceEqualityComparer.Instance);
        foreach (var line in History(estate, simulated).Where(line => line.Job is not null && line.SentId is null))
        {
            if (line is { Status: JobStatus.Running, Machine: { } machine }) machineOf[definitions[line.Job!]] = machine;
            else if (line.Status is not null || line.ExitCode is not null) machineOf.Remove(definitions[line.Job!]);

            // A deleted job returns its units at once, though its process goes on.
            var defined = machineOf.Where(entry => simulated.Processor.Estate.Jobs[entry.Key.Name] is not null).ToList();
            Assert.All(
                defined.GroupBy(entry => entry.Value, entry => entry.Key.JobLoad),
                loads => Assert.InRange(loads.Sum(), 0, RandomEstate.MaxLoad));
            Assert.InRange(defined.SelectMany(entry => entry.Key.Resources).Sum(held => held.Quantity), 0, RandomEstate.Units);
        }
    });

    [Fact]
    public void Whatever_operators_do_all_units_return_once_the_work_is_stopped() => ForAll(forceful: true, estate =>
    {
        var simulated = Load(estate.Jil());
        var script = simulated.Read(estate.Script(From.ToDateTimeUtc()));
        var simulator = new Simulator(simulated.Processor, script.NewPlanner());
        var after = simulated.Processor.Estate;
        Assert.NotEmpty(simulator.Run(script.Events, To).ToList());

        var stop = string.Concat(after.Jobs.All().Select(job => $"update_job: {job.Name}\ncondition: s(nobody)\n"));
        simulated.Processor.Load(JilReader.Read(stop, "stop").Statements, new());
        _ = simulator.Run([], To + Duration.FromHours(12)).Count();

        Assert.DoesNotContain(after.Jobs.Waiting().All, job => !job.IsBox);
        Assert.Equal(0, after.Resources["db"]!.Used);
        Assert.All(["localhost", "m2", "pool"], machine => Assert.Equal(0, after.MachineStates[machine]?.Load ?? 0));
    });

    [Fact]
    public void A_member_is_ACTIVATED_only_while_a_box_around_it_runs() => ForAll(forceful: false, estate =>
    {
        var simulated = Load(estate.Jil());
        Assert.NotEmpty(History(estate, simulated).ToList());

        var jobs = simulated.Processor.Estate.Jobs;
        Assert.All(jobs.All().Where(job => job.Status == JobStatus.Activated), job => Assert.True(IsInRunningBox(job), job.Name));

        bool IsInRunningBox(Job job) => jobs.BoxOf(job) is { } box && (box.Status == JobStatus.Running || IsInRunningBox(box));
    });

    [Fact]
    public void The_units_in_use_are_those_that_jobs_hold() => ForAll(forceful: true, estate =>
    {
        var simulated = Load(estate.Jil());
        var state = simulated.Processor.Estate;
        foreach (var _ in History(estate, simulated))
        {
            var held = state.Jobs.All().SelectMany(job => job.State.Holdings).ToLookup(each => each.Name, each => each.Quantity);
            foreach (var resource in state.ResourceKeys().Select(key => state.Resources[key]!))
            {
                Assert.Equal(held[resource.Definition.Key].Sum(), resource.Used);
                Assert.InRange(resource.Used, 0, resource.Definition.Amount);
            }
        }
    });

    [Fact]
    public void The_same_input_gives_the_same_history_in_order_of_time() => ForAll(forceful: true, estate =>
    {
        var history = History(estate).ToList();

        Assert.Equal(history, History(estate));
        Assert.Equal(history, history.OrderBy(line => line.At));
    });

    [Fact]
    public void An_export_loads_as_the_same_definitions() => ForAll(forceful: false, estate =>
    {
        var jobs = Load(estate.Jil()).Processor.Estate.Jobs.All();
        using var export = new StringWriter();
        foreach (var job in jobs) JilWriter.WriteJob(export, job.Name, job.Saved.Attributes, depth: 0);

        var reloaded = Load(export.ToString()).Processor.Estate.Jobs.All();

        Assert.Equal(
            jobs.Select(job => (job.Name, job.Saved.Attributes)), reloaded.Select(job => (job.Name, job.Saved.Attributes)));
    });

    [Fact]
    public void An_orderly_estate_ends_the_same_however_long_its_jobs_take() => ForAll(RandomEstate.Orderly, estate =>
    {
        var (scripted, instant) = (Load(estate.Jil()), Load(estate.Jil()));
        var script = scripted.Read(estate.Script(From.ToDateTimeUtc()));
        var planner = script.NewPlanner();

        Assert.Equal(
            Outcomes(new(scripted.Processor, script.NewPlanner())),
            Outcomes(new(instant.Processor, ticket => planner(ticket) with { Takes = Duration.Zero })));

        IEnumerable<(string?, JobStatus?)> Outcomes(Simulator simulator) => simulator
            .Run(script.Events, From + Duration.FromDays(1))
            .Where(line => line.Status?.HasEnded() == true)
            .OrderBy(line => line.Job, StringComparer.Ordinal)
            .Select(line => (line.Job, line.Status));
    });

    private Simulated Load(string jil) => new(jil, From, release: Releases.Parse(release)!.Value);

    private IEnumerable<LedgerEvent> History(RandomEstate estate, Simulated? simulated = null) =>
        (simulated ?? Load(estate.Jil())).Run(estate.Script(From.ToDateTimeUtc()), To);

    private IEnumerable<(string Job, JobStatus Status)> StatusChanges(RandomEstate estate, Simulated? simulated = null) =>
        History(estate, simulated)
            .Where(line => line is { IsStatusChange: true, IsPassing: false })
            .Select(line => (line.Job!, line.Status!.Value));

    private static void ForAll(bool forceful, Action<RandomEstate> assert) =>
        ForAll((seed, size) => RandomEstate.Unruly(seed, size, forceful), assert);

    /// <summary>The same cases on every run, which CsCheck's own seed does not give. CsCheck_Iter asks for more.</summary>
    private static void ForAll(Func<int, int, RandomEstate> generate, Action<RandomEstate> assert)
    {
        var (cases, random) = (Gen.Select(Gen.Int.Uniform, Gen.Int[2, 12], generate), new PCG(1, 2026));
        for (var count = 0; count < Check.Iter; count++)
        {
            var estate = cases.Generate(random, null, out _);
            if (Record.Exception(() => assert(estate)) is { } failure) Assert.Fail($"{failure}\n\n{estate}");
        }
    }
}
