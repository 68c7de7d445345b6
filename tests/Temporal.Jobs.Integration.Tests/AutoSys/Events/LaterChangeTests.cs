using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Integration.Tests.Upgrades;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Events;

/// <summary><c>sendevent</c> and <c>jil</c> under release 12.</summary>
public sealed class LaterChangeTests(LaterRecordedEstate estate) : IClassFixture<LaterRecordedEstate>
{
    [Theory]
    [InlineData("-E STARTJOB -J absent", "E_50004")]
    [InlineData("-E STARTJOB", "E_60071")]
    [InlineData("-E STARTJOBS -J held", "E_60035")]
    [InlineData("-E ALARM -A NONE", "E_60037")]
    [InlineData("-E CHANGE_STATUS -J held -s SUCCES", "E_60040")]
    [InlineData("-E CHANGE_STATUS -J held -s QUE_WAIT", "E_60041")]
    [InlineData("-E MACH_OFFLINE", "E_60029")]
    [InlineData("-E MACH_OFFLINE -n absent", "E_10343")]
    [InlineData("-E MACH_ONLINE -N Pool", "E_10460")]
    [InlineData("-E STARTJOB -J iced -U", "E_10336")]
    [InlineData("-E REPLY_RESPONSE -r yes", "E_40006")]
    [InlineData("-E REPLY_RESPONSE -J held", "E_40012")]
    [InlineData("-E RESTARTJOB -J held -r step2", "E_10372")]
    [InlineData("-E SUSPENDJOB -J hog", "E_10372")]
    [InlineData("-E STOP_DEMON -v ROLE=P,S", "E_60046")]
    [InlineData("-E STARTJOB -J held -v ALL", "E_60039")]
    [InlineData("-E AGGREGATE", "E_60149")]
    [InlineData("-E KILLJOB -B \" \"", "E_60043")]
    [InlineData("-E KILLJOB -B books -J nightly", "E_50002")]
    public void A_refused_event_has_its_number_and_is_not_stored(string flags, string number)
    {
        var before = estate.Live.Count("sent_event");

        var result = estate.Run($"sendevent {flags}");

        Assert.Equal((1, ""), (result.ExitCode, result.Stdout));
        Assert.StartsWith($"CAUAJM_{number} ", result.Stderr);
        Assert.Equal(before, estate.Live.Count("sent_event"));
    }

    [Theory]
    [InlineData("-p 3 -E COMMENT -c hello -usr ann -pw hunter2", """priority = 3 and payload->>'comment' = 'hello'""")]
    [InlineData("-E REPLY_RESPONSE -J held -r yes -C checked", """payload @> '{"kind": 140, "comment": "yes (checked)"}'""")]
    [InlineData("-E CHANGE_STATUS -s ON_ICE -J dated", """payload @> '{"kind": 110, "job": "dated"}'""")]
    [InlineData("-E KILLJOB -J hog -K 15,9", """payload @> '{"kind": 105, "signals": [15, 9]}'""")]
    [InlineData("-E AGGREGATE -d", """payload @> '{"kind": 144, "deletes_statistics": true}'""")]
    [InlineData("-E STOP_DEMON -v role=as", """payload @> '{"kind": 109, "stops_primary": false}'""")]
    public void An_event_is_stored_in_silence(string flags, string stored)
    {
        Assert.Equal(new(0, "", ""), estate.Run($"sendevent {flags}"));
        Assert.Equal(1, estate.Live.Count($"sent_event where {stored}"));
    }

    [Fact]
    public void A_cancellation_is_silent() => Assert.Equal(new(0, "", ""), estate.Run("sendevent -E JOB_OFF_HOLD -J held -U"));

    [Fact]
    public void A_stop_for_a_role_that_nothing_has_stops_no_scheduler()
    {
        var before = estate.Live.Count("sent_event");

        Assert.Contains("nothing was stopped", estate.Run("sendevent -E STOP_DEMON -v ROLE=AT").Stderr);
        Assert.Contains("no shadow", estate.Run("sendevent -E STOP_DEMON -v FAILOVER").FailedInOneLine());
        Assert.Equal(before, estate.Live.Count("sent_event"));
    }

    [Theory]
    [InlineData("-E STARTJOB -J absent", "the job 'absent' is not defined")]
    [InlineData("-E STARTJOB", "line 2: STARTJOB needs a job")]
    [InlineData("-E COMMENT -C 'open", "line 2: a quote never closes")]
    [InlineData("-E STARTJOB -J held -u", "line 2: a line of a file can only send")]
    [InlineData("-E STARTJOB -J held -S PRD", "line 2: there is no option '-S'")]
    public void One_bad_line_keeps_a_whole_file_from_being_sent(string line, string cause)
    {
        var result = SendFile($"sendevent -E COMMENT -C unsent\n{line}\n");

        Assert.StartsWith("CAUAJM_E_60388 ", result.Stderr);
        Assert.Contains(cause, result.Stderr);
        Assert.Equal((1, 0), (result.ExitCode, estate.Live.Count("sent_event where payload->>'comment' = 'unsent'")));
    }

    [Fact]
    public void A_file_sends_each_of_its_lines()
    {
        SendFile(
            "# The evening\r\n\r\n/opt/bin/sendevent -E JOB_ON_HOLD -B books -C 'from #1' # both\r\n"
            + "-E COMMENT -C \"from #1\"\r\n-E COMMENT -C from\\ #1 -T \"01/01/2090 00:00\" -P 2").Succeeded();

        Assert.Equal(4, estate.Live.Count("sent_event where payload->>'comment' = 'from #1'"));
        Assert.Equal(1, estate.Live.Count("sent_event where payload->>'comment' = 'from #1' and due_at > '2089-01-01'"));
    }

    [Fact]
    public void Jil_numbers_its_report_and_ends_with_the_exit_code() => Assert.Equal(
        [
            "CAUAJM_I_50323 Inserting/Updating job: early",
            "CAUAJM_I_10122 Job 'early' scheduled: 01/02/2090 03:00:00",
            "CAUAJM_I_50205 Database Change WAS Successful!",
            "CAUAJM_I_52301 Exit Code = 0",
        ],
        ReportText.Lines(estate.Jil(
            CommandHarness.Job("early", "date_conditions: 1\nrun_calendar: far\nstart_times: \"03:00\""), "-V session").Stdout));

    [Fact]
    public void Each_refused_statement_has_its_cause()
    {
        var result = estate.Run("jil FILES/mistakes.jil");
        var numbers = ReportText.Lines(result.Stdout).Select(line => line[7..14]).ToList();

        Assert.Equal(
            "E_10288 E_18943 E_18948 E_18947 E_18936 E_50216 E_10018 E_10305 E_50442".Split(' ')
                .SelectMany(cause => (string[])["I_50323", cause, "E_10302"]).Append("E_50198"),
            numbers);
        Assert.EndsWith("CAUAJM_E_50198 Exit Code = 1\n", result.Stdout);
        Assert.Contains("mistakes.jil:7:1: error: unknown attribute", result.Stderr);
    }

    [Theory]
    [InlineData("update_job: held job_type: b", "E_18966")]
    [InlineData("update_job: held status: ON_ICE", "E_19048")]
    [InlineData("update_machine: faraway type: v", "E_19016")]
    [InlineData("update_job: held n_retrys: many", "E_10281")]
    public void Quiet_jil_prints_only_the_failure_and_on_stderr(string statement, string number)
    {
        var result = estate.Jil($"update_job: iced description: fine\n{statement}\n", "-q");

        Assert.Equal((1, ""), (result.ExitCode, result.Stdout));
        Assert.Contains($"\nCAUAJM_{number} ", result.Stderr);
        Assert.DoesNotContain("WAS Successful", result.Stderr);
    }

    [Fact]
    public void A_syntax_check_saves_nothing()
    {
        var good = estate.Jil(
            $"insert_job: draft job_type: b\n{CommandHarness.Job("part", "box_name: draft")}delete_job: broken\n", "-V syntax");
        var bad = estate.Run("jil -V syntax FILES/mistakes.jil");

        Assert.DoesNotContain("Database Change", good.Succeeded());
        Assert.Equal(1, estate.Live.Count("job where name in ('draft', 'part', 'broken')"));
        Assert.Equal("FAILURE\n", estate.Run("autostatus -J broken").Stdout);
        Assert.Equal(1, bad.ExitCode);
        Assert.Contains("CAUAJM_E_50246 JIL syntax check FAILED\n", bad.Stdout);
    }

    /// <summary>The text is passed as a job's relayed command passes it.</summary>
    private CommandResult SendFile(string text) => estate.Run(["sendevent", "-F", "events", "--file-text", text]);
}
