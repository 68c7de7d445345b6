using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Simulation;

public sealed class SimulatorTests
{
    private const string Loop = "insert_job: a\ncommand: true\nmachine: m1\ncondition: d(a)";
    private const string Force = "at 2026-03-02 00:00 sendevent -E FORCE_STARTJOB -J a";

    private static readonly Instant From = Simulated.Utc("2026-03-02");

    [Fact]
    public void A_circle_of_jobs_that_take_no_time_ends_with_an_error()
    {
        var history = new Simulated(Loop, From).Run($"job a takes 0s\n{Force}", From);

        var failure = Assert.Throws<SimulationException>(() => history.Count());

        Assert.StartsWith("a started 1000 times at 2026-03-02T00:00:00Z", failure.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_circle_of_empty_boxes_ends_with_an_alarm()
    {
        var history = new Simulated("insert_job: a job_type: b\ncondition: d(a)", From).Run(Force, From);

        Assert.Equal(Alarm.EventHandlerError, history.Last().Alarm);
    }

    [Fact]
    public void The_history_is_made_as_it_is_read_and_not_kept()
    {
        var simulated = new Simulated(Loop, From);

        var line = simulated.Run(Force, Instant.MaxValue - Duration.FromDays(1)).ElementAt(6000);

        Assert.Equal(line.At, simulated.Processor.Now);
        Assert.InRange(simulated.Processor.Estate.Events.Count, 1, 5);
    }

    [Fact]
    public void Durations_and_events_may_come_from_anywhere()
    {
        var simulator = new Simulator(
            new Simulated(Loop, From).Processor, ticket => new(Duration.FromMinutes(ticket.Run), ExitCode: (int)ticket.Run));

        var history = simulator.Run([new(From, new(EventKind.ForceStartJob) { Job = "a" })], From + Duration.FromMinutes(6));

        Assert.Equal(
            [(1, 1), (3, 2), (6, 3)],
            history.Where(line => line.Status == JobStatus.Failure)
                .Select(line => ((line.At - From).Minutes, line.ExitCode ?? 0)));
    }
}
