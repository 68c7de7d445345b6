using Temporal.Jobs.Engine.Tests.Scenarios;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Engine.Tests.Verification;

public sealed class ScenarioReplayTests
{
    public static TheoryData<string> FilesWithRuns => [.. ScenarioTests.Files.AsEnumerable<string>()
        .Where(file => new RecordedHistory(Replays.EventLog(ScenarioFile.Read(file).Run())).Tries.Count > 0)];

    [Theory]
    [MemberData(nameof(FilesWithRuns))]
    public void The_event_log_of_a_scenario_shows_no_difference(string file)
    {
        var scenario = ScenarioFile.Read(file);
        var log = Replays.EventLog(scenario.Run());

        var result = Replays.Verify(
            scenario.Jil, log, new() { From = scenario.From, To = scenario.To }, scenario.Calendars, scenario.Release);

        // An event log cannot tell RUNNING by CHANGE_STATUS from a start.
        string[] expected = file switch
        {
            "boxes/status-starts-nothing.txt" => ["Extra a"],
            "holds/no-exec-box-set-running.txt" => ["Extra day"],
            _ => [],
        };
        Assert.True(expected.SequenceEqual(result.Roots().Distinct()), string.Join('\n', result.Findings));
    }
}
