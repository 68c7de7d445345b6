using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Engine.Tests.Support;
using static Temporal.Jobs.Engine.Tests.Verification.Replays;

namespace Temporal.Jobs.Engine.Tests.Simulation;

public sealed class RunProfileTests
{
    [Fact]
    public void The_critical_path_follows_the_slow_branch_through_boxes_and_retries()
    {
        var jil =
            Box("first", Timed("02:00")) + Command("quick", "box_name: first") + Command("slow", "box_name: first\nn_retrys: 1")
            + Box("second", "condition: s(first)") + Command("last", "box_name: second") + Command("unrelated", Timed("08:00"));

        var profile = Profile(jil, "job slow takes 10m exits 1,0");

        Assert.Equal(["slow", "slow", "last"], profile.CriticalPath().Select(link => link.Job.Name));
    }

    [Fact]
    public void A_job_that_starts_as_another_ends_does_not_raise_the_peak()
    {
        var jil = "insert_machine: m\nmax_load: 50\n" + Command("a", $"job_load: 5\n{Timed("02:00")}")
            + Command("b", $"job_load: 7\n{Timed("02:00")}") + Command("c", "job_load: 9\ncondition: s(a)");

        Assert.Equal(new("m", 2, At("02:00"), 12, 50), Assert.Single(Profile(jil, "").Peaks));
    }

    private static RunProfile Profile(string jil, string script)
    {
        var estate = new Simulated(jil, At("00:00"));
        var profile = new RunProfile(estate.Processor.Estate, keepsTries: false);
        Assert.NotEmpty(profile.Watch(estate.Run(script, At("09:00")), At("09:00")).ToList());
        return profile;
    }
}
