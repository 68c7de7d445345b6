using System.Text.Json.Nodes;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Settings;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Tests.Support;
using Temporal.Jobs.Cli.Tools.Check;
using Temporal.Jobs.Cli.Tools.Migration;
using Temporal.Jobs.Engine.Model;
using static Temporal.Jobs.Cli.Tests.Support.CommandHarness;

namespace Temporal.Jobs.Cli.Tests.Tools.Check;

public sealed class ReleaseTests : IDisposable
{
    private const string Exported = "owner: batch\ndate_conditions: 0\nalarm_if_fail: 1";

    private readonly CommandHarness _harness = new();

    public void Dispose() => _harness.Dispose();

    [Theory]
    [InlineData($"job_type: CMD\n{Exported}", null, 1)]
    [InlineData("alarm_if_terminated: 1", null, 1)]
    [InlineData($"job_type: c\n{Exported}", null, 0)]
    [InlineData("job_type: CMD", null, 0)]
    [InlineData("alarm_if_terminated: 1", "12", 0)]
    [InlineData("alarm_if_terminated: 1", "4.5", 0)]
    public void A_later_export_gets_one_note_that_is_no_warning(string attributes, string? release, int notes)
    {
        var file = _harness.File(Job("a", attributes) + Job("b", attributes));

        var result = _harness.Run(
            caller => new CheckCommand(caller), [file, "--strict", .. release is null ? [] : new[] { "--release", release }]);

        var lines = result.Stderr.Split('\n', StringSplitOptions.RemoveEmptyEntries);
        Assert.Equal((0, notes), (result.ExitCode, lines.Length));
        Assert.All(lines, line => Assert.Contains("AutoSysRelease=12", line, StringComparison.Ordinal));
    }

    [Fact]
    public void Verify_names_the_release_that_would_explain_a_difference()
    {
        var jil = _harness.File(Job("a") + Job("b", "condition: s(a) & n(retired)"));
        var history = _harness.NewFile(
            "job_name,startime,endtime,status\na,1772445600,1772445660,4\nb,1772445661,1772445720,4\n");

        var (text, json) = (Verify("--release", "4.5"), Verify("--release", "4.5", "--format", "json"));

        Assert.Equal(1, text.ExitCode);
        Assert.Contains("release 12 would explain 1 difference (b) and leave 0", text.Stdout, StringComparison.Ordinal);
        Assert.Equal("12", (string?)JsonNode.Parse(json.Stdout)!["other_release"]!["release"]);
        Assert.Equal(0, Verify("--release", "12").ExitCode);

        CommandResult Verify(params string[] flags) =>
            _harness.Run(caller => new VerifyCommand(caller), [jil, "--history", history, .. flags]);
    }

    [Fact]
    public void Saving_the_release_keeps_the_other_settings()
    {
        var home = new InstanceHome(_harness.Folder, "ACE");
        _harness.File("# ours\r\nautosysrelease = 11.3\r\nAgentPatience=7", "config");

        Assert.True(ReleaseSetting.Save(home, AutoSysRelease.R12));

        var settings = InstanceSettings.Read(home).Engine;
        Assert.Equal((AutoSysRelease.R12, 7), (settings.Release, settings.AgentPatienceSeconds));
        Assert.False(ReleaseSetting.Save(home, AutoSysRelease.R12));
    }

    [Theory]
    [InlineData("AutoSysRelease=11", "must be 4.5, 11.3, 12 or 24")]
    [InlineData("EvaluateQueuedJobStarts=3", "from 0 to 2")]
    [InlineData("GlobalPendMachStatus=ON_HOLD", "must be PEND_MACH")]
    [InlineData("GlobalPendMachInterval=10,0", "seconds,jobs")]
    public void A_bad_setting_says_what_it_takes(string line, string cause) => Assert.Contains(
        cause,
        Assert.Throws<CommandException>(() => InstanceSettings.From(SettingsFile.Parse(line, "config"))).Message,
        StringComparison.Ordinal);

    [Fact]
    public void The_manual_has_a_row_for_each_difference_and_no_other()
    {
        var rows = File.ReadLines(Path.Combine(AppContext.BaseDirectory, "releases.md"))
            .Where(line => line.StartsWith("| ", StringComparison.Ordinal)).Skip(1)
            .Select(line => string.Concat(line.Split('|')[1].Where(char.IsLetter)).ToLowerInvariant());

        Assert.Equal(Enum.GetNames<ReleaseDifference>().Select(name => name.ToLowerInvariant()).Order(), rows.Order());
        Assert.All(Enum.GetValues<ReleaseDifference>(), difference => Assert.False(AutoSysRelease.R4.Has(difference)));
    }
}
