namespace Temporal.Jobs.Benchmarks.Live;

/// <summary>Adds up the CPU time of one contender's runs. It measures the whole machine, which must be otherwise idle.</summary>
internal sealed class Profile(LiveBenchmarkInstance instance, int jobsPerRun)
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

    private Reading Read() => new(CpuTime.OfMachine, instance.Schedulers[0].Cpu, instance.Agent.Cpu, instance.Agent.ChildrensCpu);

    private readonly record struct Reading(TimeSpan Machine, TimeSpan Scheduler, TimeSpan Agent, TimeSpan Shells)
    {
        public Reading Plus(Reading other, int sign) => new(
            Machine + (sign * other.Machine), Scheduler + (sign * other.Scheduler), Agent + (sign * other.Agent),
            Shells + (sign * other.Shells));
    }
}
