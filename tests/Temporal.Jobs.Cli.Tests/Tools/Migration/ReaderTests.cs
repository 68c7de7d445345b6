using NodaTime;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input.Readers;
using Temporal.Jobs.Cli.Tests.Support;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Verification;

namespace Temporal.Jobs.Cli.Tests.Tools.Migration;

public sealed class ReaderTests : IDisposable
{
    private const string Header = "Job Name   Last Start   Last End   ST/Ex Run/Ntry Pri/Xit\n________ ________ ____ __ ___\n";
    private const string Columns = "job_name,run_num,ntry,startime,endtime,status,exit_code\n";

    private const string Running = Header + """
        load   03/02/2026 10:00:02  -----   RU  7/1
          Status/[Event]  Time                 Ntry ES  ProcessTime           Machine
          --------------  --------------------- --  --  --------------------- -------
          [FORCE_STARTJOB] 03/02/2026 09:59:59   0  PD  03/02/2026 10:00:00
            <By request>
          STARTING        03/02/2026 10:00:00    1  PD  03/02/2026 10:00:01   m1
          RUNNING         03/02/2026 10:00:02    1  PD  03/02/2026 10:00:03   m1

        """;

    private const string Failure = """
          FAILURE         03/02/2026 10:05:00    1  PD  03/02/2026 10:05:01
          [*** ALARM ***]
            JOBFAILURE    03/02/2026 10:05:01    1  PD  03/02/2026 10:05:02   m1
          [STARTJOB]      03/03/2026 10:00:00    0  UP

        """;

    private static readonly Instant Ten = Instant.FromUtc(2026, 3, 2, 10, 0);
    private static readonly string Failed = Running.Replace("-----   RU  7/1", "03/02/2026 10:05:00  FA 7/1  3") + Failure;

    private readonly CommandHarness _harness = new();
    private readonly StringWriter _notes = new();

    public void Dispose()
    {
        _harness.Dispose();
        _notes.Dispose();
    }

    [Fact]
    public void Overlapping_captures_and_tables_give_each_try_and_event_once()
    {
        const string Narrow = "Job Name Last Start Last End ST Run Pri/Xit\nload 03/02/2026 10:00 03/02/2026 10:05 FA 7/1 3\n";

        var history = new RecordedHistory(Read(
            $"Last login: 03/02/2026 08:00:00\n$ autorep -J ALL -d\n{Running}$ autorep -J ALL -d\n{Failed}",
            Failed, Narrow, Columns + "load,7,1,1772445602,1772445900,5,3\n"));

        var only = Assert.Single(history.Tries);
        Assert.Equal(
            (Ten, Ten + Duration.FromMinutes(5), JobStatus.Failure, 3), (only.Start, only.End, only.Status, only.ExitCode));
        Assert.Equal(EventKind.ForceStartJob, Assert.Single(history.Events).Event.Kind);
        Assert.Contains("left out text that is no part of a report, at lines 1, 2, 12", $"{_notes}", StringComparison.Ordinal);
    }

    [Fact]
    public void A_row_in_the_zone_of_its_job_is_read_in_that_zone()
    {
        var row = Assert.Single(Read(Header + "a 03/02/2026 19:00:00 03/02/2026 19:00:00 SU 1/1 0\n (Tokyo)\n").Captures[0]);

        Assert.Equal(Ten, row.LastStart);
    }

    [Fact]
    public void Globals_keep_their_spaces_and_may_be_empty_or_fill_their_column()
    {
        var globals = Read("""
            Global Name  Value        Last Changed
            ------------ ------------ -------------------
            NOTE         two  words   03/02/2026 10:00:00
            EMPTY                     03/02/2026 10:00:00
            FULL         12345678901203/02/2026 10:00:00
            """).Globals;

        Assert.Equal(
            [new("NOTE", "two  words", Ten), new("EMPTY", "", Ten), new RecordedGlobal("FULL", "123456789012", Ten)], globals);
    }

    [Theory]
    [InlineData(Columns + "a,1,1,1772445600,1772445660,4,0\n")]
    [InlineData("sep=;\r\n\"JOB_NAME\";\"STARTIME\";\"ENDTIME\";\"STATUS\"\r\n"
        + "\"a\";02.03.2026 10:00;02.03.2026 10:01;SUCCESS\r\n;;;\r\n")]
    [InlineData("Runs of Monday\n\nJob Name\tStart Time\tEnd Time\tStatus\na\t3/2/2026 10:00:00 AM\t02-MAR-26 10:01:00\tSU\n")]
    [InlineData(" job_name | startime | endtime | status\n---+---+---+---\n"
        + " a | 2026-03-02 11:00:00+01 | 2026-03-02T10:01:00Z | 4\n(1 row)\n")]
    [InlineData(
        "job_name,event,status,event_time_gmt,que_status\na,101,1,1772445600,2\na,101,4,1772445660,2\na,107,0,1772449999,0\n")]
    [InlineData(
        "job_name|eventtxt|statustxt|event_time_gmt\na|CHANGE_STATUS|SUCCESS|1772445660\na|CHANGE_STATUS|RUNNING|1772445600\n")]
    public void A_table_reads_the_same_however_it_was_saved(string text)
    {
        var history = new RecordedHistory(Read(text));

        var only = Assert.Single(history.Tries);
        Assert.Equal(("a", Ten, Ten + Duration.FromMinutes(1), JobStatus.Success), (only.Job, only.Start, only.End, only.Status));
        Assert.Empty(history.Events);
    }

    [Theory]
    [InlineData("", " is no report of autorep")]
    [InlineData(Header + "a 03/02/2026 10:00:00 03/02/20", ":3: 'a 03/02/2026 10:00:00 03/02/20' is not a whole line")]
    [InlineData(
        Header + "a 25/02/2026 10:00:00 ----- RU 1/1", ":3: there is no such time as '25/02/2026 10:00:00'; if days come first")]
    [InlineData(Header + "a ----- ----- ZZ 0/0", ":3: there is no status 'ZZ'")]
    [InlineData("RUNNING 03/02/2026 10:00:02 1 PD", ":1: this event has no job above it")]
    [InlineData("joid,run_num,startime,endtime,status\n", ":1: there is no column job_name; export it too: select")]
    [InlineData(Columns + "\na,1,1,1772445600,1772445660\n", ":3: this row has 5 fields")]
    [InlineData(Columns + "a,1,1,1.77E+09,1772445660,4,0\n", ":2: '1.77E+09' is not a time")]
    [InlineData(Columns + "a,1,1,46083,46084,4,0\n", ":2: '46083' is not a time in seconds")]
    [InlineData(Columns + "a,1,1,1772445600,1772445660,44,0\n", ":2: there is no status '44'")]
    [InlineData(Columns + "a,1,1,1772445600,1772445660,4,\"0\nb,2,1,1772445600,1772445660,4,0\n", ":2: a quote opens here")]
    public void A_mistake_is_told_with_its_file_and_line(string text, string message)
    {
        var path = _harness.NewFile(text);

        var failure = Assert.Throws<CommandException>(() => HistoryFiles.Read([path], DateTimeZone.Utc, dayFirst: false, _notes));

        Assert.StartsWith(path + message, failure.Message, StringComparison.Ordinal);
    }

    private Recording Read(params string[] texts) =>
        HistoryFiles.Read(texts.Select(text => _harness.NewFile(text)), DateTimeZone.Utc, dayFirst: false, _notes);
}
