using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Maintenance;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Maintenance;

public sealed class StatisticsTests : InstanceFixture
{
    [Fact]
    public async Task Figures_outlast_the_history_until_AGGREGATE_deletes_them()
    {
        Seed("""
            insert into event (position, at, processed_at, written_at, kind, run, try, status, alarm, sent_id, passing)
            select n, at, at + interval '2 s', at + interval '3 s', kind, 1, 1, status, alarm, sent, false from (values
                (1, timestamptz '2020-03-02 10:05Z', 101, 1, null, null), (2, '2020-03-02 10:06Z', 101, 5, null, null),
                (3, '2020-03-02 10:06Z', 106, null, 503, null), (4, '2020-03-02 10:59Z', 106, null, 503, null),
                (5, '2020-03-02 12:00Z', 101, 4, null, 99), (6, '2020-03-02 12:00Z', 101, 4, null, null)
            ) as e (n, at, kind, status, alarm, sent);
            update instance set last_position = 6;
            insert into alarm_response values (3, 45, 'sue', '2020-03-02 10:07:30Z', null)
            """);
        var before = await ReportAsync();
        Assert.Equal(
            [
                "03/02/2020 10:00:00 1 0 1 90 2 1 2 4 2 1", "03/02/2020 11:00:00 0 0 0 0 0 0 0 0 0 0",
                "03/02/2020 12:00:00 0 1 0 0 0 0 0 2 2 1",
            ],
            before);

        new Archive(Live.Database, batchSize: 1, 60).Events(0, null);
        Assert.Equal(0, Live.Count("event"));
        Assert.Equal(before, await ReportAsync());

        await AggregateAsync(new(EventKind.Aggregate));
        Assert.NotEqual(0, Live.Count("event_statistics"));
        await AggregateAsync(new(EventKind.Aggregate) { DeletesStatistics = true });
        Assert.Equal(0, Live.Count("event_statistics"));
    }

    [Fact]
    public async Task DBMaint_saves_as_JIL_the_old_definitions_that_no_history_uses_where_both_folders_lead()
    {
        await LoadAsync(Command("changed", command: "first") + Command("deleted") + Command("used"));
        await Live.SetStatusAsync("used", JobStatus.Success);
        await LoadAsync("update_job: changed\ncommand: second\ndelete_job: deleted\ndelete_job: used\n");
        Seed("update job_version set saved_at = saved_at - interval '9 days', ended_at = ended_at - interval '8 days'");
        await LoadAsync("update_job: changed\ncommand: third\n");
        var earlier = Directory.CreateDirectory(Path.Combine(Cli.Home.Folder, "archive")).FullName;
        Cli.Variables["AUTOUSER"] = Cli.Home.AutoUserFolder;

        var report = await Cli.OutputAsync("DBMaint");

        Assert.Matches($"(?s)uses.*events: 0 removed.*jobs: 2 removed, and kept in {Cli.Home.AutoUserFolder}", report);
        Assert.Equal(report, await File.ReadAllTextAsync(Path.Combine(Cli.Home.AutoUserFolder, "out", "DBMaint.out")));
        var saved = JilReader.Read(await File.ReadAllTextAsync(Assert.Single(Directory.GetFiles(earlier))), "archive");
        Assert.Empty(saved.Problems);
        Assert.Equal(
            ["changed first", "deleted MARK"],
            saved.Statements.Select(job => $"{job.Name} {job.Pairs.Single(pair => pair.Name == "command").Value}").Order());
        Assert.Equal(2, Live.Count("job_version"));
    }

    private async Task AggregateAsync(SentEvent sent)
    {
        Live.Send(sent);
        await Live.Ledger.ChangeAsync(change => change.Processor.Apply(
            sent, change.Sql.Single("select max(id) from sent_event", row => row.GetInt64(0)), change.Row.Now));
    }

    private async Task<string[]> ReportAsync()
    {
        string[] wanted =
        [
            "TIME", "RUNNING", "SUCCESS", "FAILURE", "AVERAGE RESPONSE TIME", "TOTAL ALARMS", "UNANSWERED", "JOB FAILURE",
            "TOTAL EVENTS", "MAX LATENCY", "AVERAGE LAG TIME",
        ];
        var rows = (await Cli.OutputAsync("autoaggr", "-h", "-c", "-T", "03/02/2020 13:00"))
            .Split('\n', StringSplitOptions.RemoveEmptyEntries).Select(line => line.Split(',')).ToList();
        return [.. rows.Skip(1).Select(row => string.Join(' ', wanted.Select(title => row[Array.IndexOf(rows[0], title)])))];
    }
}
