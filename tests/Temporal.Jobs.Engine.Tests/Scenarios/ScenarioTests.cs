using System.Text.RegularExpressions;
using NodaTime.Text;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Tests.Scenarios;

/// <summary>Runs each file beside this one. The format is in docs/simulation.md.</summary>
public sealed partial class ScenarioTests
{
    private static readonly InstantPattern Seconds = InstantPattern.CreateWithInvariantCulture("uuuu-MM-dd HH:mm:ss");

    public static TheoryData<string> Files =>
    [
        .. Directory.EnumerateFiles(ScenarioFile.Folder, "*.txt", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(ScenarioFile.Folder, path))
            .Order(StringComparer.Ordinal),
    ];

    [Theory]
    [MemberData(nameof(Files))]
    public void A_scenario_comes_out_as_it_expects(string file)
    {
        var scenario = ScenarioFile.Read(file);
        var history = scenario.Run();

        var expectations = scenario.Expect.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.NotEmpty(expectations);
        var faults = expectations.Select(line => Fault(line, history)).OfType<string>().ToList();
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static string? Fault(string expectation, List<LedgerEvent> history)
    {
        var groups = Expectation().Match(expectation).Groups;
        var wanted = groups["items"].Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(item => WholeMinute().Replace(item, "$0:00"))
            .ToList();
        var own = history.FindAll(line => line.Job == groups["job"].Value);
        var changes = own.FindAll(line => line.IsStatusChange)
            .ConvertAll(line => (Time: Seconds.Format(line.At), Status: line.Status!.Value));
        var alarms = own.FindAll(line => line.Kind == EventKind.Alarm).ConvertAll(line => line.Alarm!.Value.AutoSysName());
        IEnumerable<string> got = groups["kind"].Value switch
        {
            "starts" => changes.Where(change => change.Status == JobStatus.Running).Select(change => change.Time),
            "ends" => changes.Where(change => change.Status.HasEnded()).Select(end => $"{end.Time} {end.Status.AutoSysName()}"),
            "final" => [(changes is [.., var last] ? last.Status : JobStatus.Inactive).AutoSysName()],
            "alarm" => wanted.Count > 0 && wanted.All(alarms.Contains) ? wanted : alarms,
            _ => throw new FormatException($"'{expectation}' is no expectation."),
        };
        return wanted.SequenceEqual(got) ? null : $"Wanted '{expectation}', got '{string.Join(", ", got)}'.";
    }

    [GeneratedRegex(@"^(?<kind>\w+) (?<job>\S+):(?<items>.*)$")]
    private static partial Regex Expectation();

    [GeneratedRegex(@" \d\d:\d\d(?!:)")]
    private static partial Regex WholeMinute();
}
