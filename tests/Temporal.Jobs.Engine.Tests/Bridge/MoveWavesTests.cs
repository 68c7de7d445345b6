using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Tests.Support;

namespace Temporal.Jobs.Engine.Tests.Bridge;

public sealed class MoveWavesTests
{
    [Fact]
    public void Applications_are_ordered_so_that_few_dependencies_cross_and_those_that_share_a_limit_move_together()
    {
        var engine = new ProcessorHarness(
            "job: hub; application: HUB; condition: s(hr) & s(pay); job: hr; application: HR; "
            + "box: pay; job: calc; box_name: pay; application: PAY; condition: n(bank); job: bank; application: BANK; "
            + "job: sap; job_type: SAP; application: ERP; job: tidy; job: sweep; job: mail; condition: s(hub) & s(hub,0)");

        var waves = new MoveWaves(engine.Processor).Plan();

        Assert.Equal(
            [
                ("-J tidy -J sweep", 0), ("-I HR", 1), ("-I BANK -I PAY", 2), ("-I HUB", 2), ("-J mail", 0), ("-I ERP", 0),
            ],
            waves.Select(wave => (wave.Command["tjobs cutover ".Length..], wave.Crossing)));
        Assert.Equal(["n(bank) in calc"], waves[2].TiedBy);
        Assert.Equal(["sap"], waves[^1].Unmovable);
    }

    [Fact]
    public void A_job_moves_with_the_one_that_its_command_starts()
    {
        var engine = new ProcessorHarness("job: a; application: A; command: sendevent -E STARTJOB -J b; job: b; application: B");

        Assert.Equal(["the sendevent in a"], Assert.Single(new MoveWaves(engine.Processor).Plan()).TiedBy);
    }
}
