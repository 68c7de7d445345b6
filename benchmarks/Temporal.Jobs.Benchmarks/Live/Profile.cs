namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>Adds up where the CPU goes during one side's runs. It is of the whole machine, which must be quiet.</summary>
internal sealed class Profile(LiveBenchmarkInstance site, int jobsPerRun)
{
    private Reading _total;
    private int _jobs;

    public async Task<TimeSpan> OfAsync(Func<Task<TimeSpan>> run)
    {
        var before = Read();
        var time = await run();
        (_total, _jobs) = (_total.Plus(Read(), +1).Plus(before, -1), _jobs + jobsPerRun);
        return time;
    }

    public Row Against(Profile floor)
    {
        var rest = _total.Machine - _total.Scheduler - _total.Agent - _total.Shells;
        var parts = $"scheduler {PerJob(_total.Scheduler)}, agent {PerJob(_total.Agent)}, "
            + $"shells {PerJob(_total.Shells)}, servers {PerJob(rest)}";
        return Row.Compare($"… CPU per job: {parts}", PerJob(_total.Machine), floor.PerJob(floor._total.Machine), "floor");
    }

    private Figure PerJob(TimeSpan time) => Figure.Milliseconds(time / _jobs);

    private Reading Read() => new(CpuTime.OfMachine, site.Schedulers[0].Cpu, site.Agent.Cpu, site.Agent.ChildrensCpu);

    private readonly record struct Reading(TimeSpan Machine, TimeSpan Scheduler, TimeSpan Agent, TimeSpan Shells)
    {
        public Reading Plus(Reading other, int sign) => new(
            Machine + (sign * other.Machine), Scheduler + (sign * other.Scheduler), Agent + (sign * other.Agent),
            Shells + (sign * other.Shells));
    }
}
