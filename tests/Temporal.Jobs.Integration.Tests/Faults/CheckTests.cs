using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Integration.Tests.Faults.Harness;

namespace Temporal.Jobs.Integration.Tests.Faults;

/// <summary>Each check of the fault run can fail.</summary>
public sealed class CheckTests
{
    private static readonly LedgerTry Unknown =
        new("slow", "3-1", JobStatus.Failure, ExitCodes.Vanished)
        {
            HasChaseAlarm = true,
            SecondsToStart = 60,
            HasLateAlarm = true
        };
    private static readonly LedgerTry Killed = new("doomed", "4-1", JobStatus.Terminated, 130) { HasKill = true };

    private static readonly Evidence Sound = new()
    {
        Records = [new("quick", "1-1"), new("quick", "1-1", 0), .. InTurn("rival1", "rival2"), .. InTurn("heavy1", "heavy2")],
        Tries = [Done("quick"), Done("rival1"), Done("rival2"), Done("heavy1"), Done("heavy2"), Unknown, Killed],
        Accepted = ["client-0", "signal-0", "client-1"],
        Applied = ["client-0", "client-1", "signal-0"],
        Statuses = [("quick", JobStatus.Success)],
        Loads = [("m1", 0)],
        MembersDue = [("rival1", 1)],
        BoxEnds = [("ingest", JobStatus.Success), ("report", JobStatus.Success)],
    };

    private static readonly Dictionary<string, Evidence> Doctored = new()
    {
        ["quick 1-1 started 2 times"] = Sound with { Records = Sound.Records.Insert(0, new("quick", "1-1")) },
        ["event signal-0 was applied 0 times"] = Sound with { Applied = Sound.Applied.Remove("signal-0") },
        ["event client-0 was applied 2 times"] = Sound with { Applied = Sound.Applied.Add("client-0") },
        ["the client's events were applied out of order"] = Sound with { Applied = Sound.Applied.Reverse() },
        ["quick is left RUNNING"] = Sound with { Statuses = [("quick", JobStatus.Running)] },
        ["quick is left STARTING"] = Sound with { Statuses = [("quick", JobStatus.Starting)] },
        ["m1 still has 60 load units out"] = Sound with { Loads = [("m1", 60)] },
        ["quick 1-1 ran, and the ledger lacks it"] = Sound with { Tries = Sound.Tries.RemoveAt(0) },
        ["quick 1-1 is SUCCESS, and its process recorded no exit"] = Sound with { Records = Sound.Records.RemoveRange(0, 2) },
        ["quick 1-1 exited with 3, and the ledger says 0"] =
            Sound with { Records = Sound.Records.SetItem(1, new("quick", "1-1", 3)) },
        ["slow 3-1 has an unknown outcome and no alarm"] =
            Sound with { Tries = Sound.Tries.Replace(Unknown, Unknown with { HasChaseAlarm = false }) },
        ["doomed 4-1 was terminated, and nobody killed it"] =
            Sound with { Tries = Sound.Tries.Replace(Killed, Killed with { HasKill = false }) },
        ["slow 3-1 started late, and has no alarm"] =
            Sound with { Tries = Sound.Tries.Replace(Unknown, Unknown with { HasLateAlarm = false }) },
        ["rival2 1-1 started beside rival1 1-1"] = Sound with { Records = Sound.Records.Reverse(3, 2) },
        ["heavy2 1-1 started beside heavy1 1-1"] = Sound with { Records = Sound.Records.Reverse(7, 2) },
        ["rival1 did not run in run 2 of its box"] = Sound with { MembersDue = [("rival1", 2)] },
        ["report did not follow ingest"] = Sound with { BoxEnds = Sound.BoxEnds.Reverse() },
    };

    public static TheoryData<string> Violations => [.. Doctored.Keys];

    [Fact]
    public void A_sound_record_passes() => Assert.Empty(Checks.Violations(Sound));

    [Theory]
    [MemberData(nameof(Violations))]
    public void A_doctored_record_is_found_out(string violation) =>
        Assert.Equal([violation], Checks.Violations(Doctored[violation]));

    private static LedgerTry Done(string job) => new(job, "1-1", JobStatus.Success, 0);

    private static IEnumerable<ProcessRecord> InTurn(params string[] jobs) =>
        jobs.SelectMany(job => (ProcessRecord[])[new(job, "1-1"), new(job, "1-1", 0)]);
}
