using System.Text.Json;
using System.Text.RegularExpressions;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.Tools.Migration;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Maintenance;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Tools.Migration;

/// <summary>One live run, with a retry, a hold and a job outside the box, in each form of history.</summary>
public sealed class LiveHistory : IAsyncLifetime
{
    // The two that tests swap must not share their seconds.
    internal static readonly string Jil = Box("night")
        + Command("extract", "box_name: night", "sleep 1")
        + Command("transform", "box_name: night\ncondition: s(extract)", "sleep 1")
        + Command("flaky", "box_name: night\nn_retrys: 1", "test -e tried || { touch tried; false; }")
        + Command("publish", "box_name: night\ncondition: s(transform) & s(flaky)")
        + Command("report", "condition: s(night)");

    internal Dictionary<string, string> Forms { get; } = [];

    public async Task InitializeAsync()
    {
        await using var live = await StartAsync(Jil);
        live.Send(EventKind.OnHold, "publish");
        live.Send(EventKind.StartJob, "night");
        await live.ReachesAsync("transform", JobStatus.Success);
        live.Send(EventKind.OffHold, "publish");
        await live.ReachesAsync("report", JobStatus.Success);

        using var harness = new CommandHarness(live.Database);
        Forms["autorep"] = harness.Run(caller => new AutorepCommand(caller), "-J", "ALL", "-d").Succeeded();
        await using var views = ViewSchema.Connect(live.Database);
        foreach (var (form, query) in new[]
        {
            ("eventvu", "select * from eventvu"),
            ("job_runs", "select j.job_name, r.* from job_runs r join job j on j.joid = r.joid"),
        })
        {
            using var csv = await views.BeginTextExportAsync($"copy ({query}) to stdout with csv header");
            Forms[form] = await csv.ReadToEndAsync();
        }
    }

    public Task DisposeAsync() => Task.CompletedTask;
}

public sealed partial class LiveHistoryTests(LiveHistory history) : IClassFixture<LiveHistory>, IDisposable
{
    private readonly CommandHarness _harness = new();

    public static TheoryData<string> Forms => ["autorep", "eventvu", "job_runs"];

    public void Dispose() => _harness.Dispose();

    [Theory]
    [MemberData(nameof(Forms))]
    public void Our_own_history_is_accepted(string form) => Assert.Empty(Differences(history.Forms[form]));

    [Fact]
    public void So_are_all_its_forms_together() => Assert.Empty(Differences([.. history.Forms.Values]));

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_dropped_run_is_found(string form) =>
        Assert.Equal(["missing transform"], Differences(string.Concat(Pieces(form).Where(piece => !IsOf(piece, "transform")))));

    [Theory]
    [MemberData(nameof(Forms))]
    public void An_extra_run_is_found(string form)
    {
        var again = Pieces(form).Where(piece => IsOf(piece, "report")).Select(piece => Times().Replace(piece, MuchLater));

        Assert.Equal(["extra report"], Differences(history.Forms[form] + string.Concat(again)));
    }

    [Theory]
    [MemberData(nameof(Forms))]
    public void A_changed_order_is_found(string form)
    {
        var swapped = Swapped().Replace(history.Forms[form], name => name.Value == "extract" ? "transform" : "extract");

        Assert.Equal(["early transform"], Differences(swapped));
    }

    private static bool IsOf(string piece, string job) => piece.Contains(job, StringComparison.Ordinal);

    private static string MuchLater(Match time) => $"{long.Parse(time.Value, null) + (time.Length == 4 ? 1 : 86400)}";

    /// <summary>A table's rows, or a report's jobs with their events.</summary>
    private string[] Pieces(string form) => (form == "autorep" ? JobRow() : LineStart()).Split(history.Forms[form]);

    private string[] Differences(params string[] histories)
    {
        var result = _harness.Run(
            caller => new VerifyCommand(caller),
            [_harness.NewFile(LiveHistory.Jil), "--tolerance", "10m", "--format", "json", "--history",
                .. histories.Select(text => _harness.NewFile(text))]);
        Assert.Equal("", result.Stderr);
        var findings = JsonElement.Parse(result.Stdout).GetProperty("findings").EnumerateArray()
            .Select(finding => $"{finding.GetProperty("kind")} {finding.GetProperty("job")}").ToArray();
        Assert.Equal(findings.Length == 0 ? 0 : 1, result.ExitCode);
        return findings;
    }

    [GeneratedRegex(@"(?<=\n)(?= ?[a-z])")]
    private static partial Regex JobRow();

    [GeneratedRegex(@"(?<=\n)")]
    private static partial Regex LineStart();

    [GeneratedRegex(@"(?<=,)\d{10}(?=,)|(?<=\d\d/\d\d/)\d{4}")]
    private static partial Regex Times();

    [GeneratedRegex("extract|transform")]
    private static partial Regex Swapped();
}
