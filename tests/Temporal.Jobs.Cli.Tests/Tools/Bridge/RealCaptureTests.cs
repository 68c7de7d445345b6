using NodaTime;
using Temporal.Jobs.Cli.Tools.Bridge;
using Temporal.Jobs.Engine.Bridge;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Cli.Tests.Tools.Bridge;

/// <summary>Reads what real installations printed. Those files are other people's, so they are not in the repository.</summary>
public sealed class RealCaptureTests
{
    private static readonly string? Folder = Environment.GetEnvironmentVariable("TJOBS_CORPUS");

    [FactWithCorpus]
    public void A_summary_and_a_detail_report_are_read_whole()
    {
        var (summary, detail) = (Reports("autorep-summary.txt"), Reports("autorep-detail.txt"));

        var (rows, run) = (summary.Statuses(), detail.Detail("test1")!);

        Assert.Equal(
            ["testbox1 Failure 8 1", "test6 Success 8 0", "test7 Success 8 0", "test8 Success 8 0", "test9 Failure 8 127"],
            rows.Select(row => $"{row.Job} {row.Status} {row.Run} {row.ExitCode}"));
        Assert.Equal(Instant.FromUtc(2026, 6, 3, 11, 14, 38), rows[0].LastEnd);
        Assert.Equal([JobStatus.Starting, JobStatus.Running, JobStatus.Success], run.Lines.Select(line => line.Status));
        Assert.Empty(summary.Mistakes.Concat(detail.Mistakes));
    }

    [FactWithCorpus]
    public void Every_job_of_a_real_export_can_be_disarmed_and_restored()
    {
        var export = new AutoSysExport(File.ReadAllBytes(Path.Combine(Folder!, "demo-estate.jil")));
        var copies = export.TopLevelJobs.SelectMany(export.Tree).Select(name => new AutoSysCopy(name, export[name]!.Values));

        Assert.Equal((97, 0), (copies.Count(), export.Unreadable.Count));
        Assert.All(copies, copy =>
        {
            Assert.True(AutoSysCopy.IsDisarmed(copy.Disarmed()));
            Assert.Empty(AutoSysCopy.Differences(copy.Original(), copy.Merged(copy.Disarmed(), copy.Original())));
        });
    }

    private static AutoSysReports Reports(string file) =>
        new(new(new Capture(file), maxCallsPerMinute: 100, default), DateTimeZone.Utc, dayFirst: false);

    private sealed class Capture(string file) : IAutoSysCommands
    {
        public AutoSysAnswer Run(AutoSysCall call) => new(0, File.ReadAllBytes(Path.Combine(Folder!, file)), "");

        public void AwaitEarlierCalls(CancellationToken stop) => throw new NotSupportedException();

        public string NewFile() => throw new NotSupportedException();
    }

    [AttributeUsage(AttributeTargets.Method)]
    private sealed class FactWithCorpusAttribute : FactAttribute
    {
        public FactWithCorpusAttribute() => Skip = Folder is null ? "It needs TJOBS_CORPUS, a folder of real captures" : null;
    }
}
