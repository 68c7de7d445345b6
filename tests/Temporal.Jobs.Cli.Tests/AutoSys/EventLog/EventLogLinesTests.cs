using NodaTime;
using Temporal.Jobs.Cli.AutoSys.EventLog;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Audit;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Tests.AutoSys.EventLog;

public sealed class EventLogLinesTests
{
    private const string Stamp = "[03/02/2030 05:04:05]      ";
    private const string Event = "CAUAJM_I_40245 EVENT: ";

    private static readonly Instant Time = Instant.FromUtc(2030, 3, 2, 10, 4, 5);
    private static readonly LedgerEvent OfJob = new(EventKind.ChangeStatus, Time) { Job = "name", JobId = 7, Run = 8, Try = 2 };
    private static readonly LedgerEvent Failed = OfJob with { Status = JobStatus.Failure, Machine = "host", ExitCode = 1 };

    [Fact]
    public void A_run_has_the_blanks_that_published_parsers_match()
    {
        Assert.Equal(
            [$"{Event}CHANGE_STATUS    STATUS: STARTING        JOB: name MACHINE: host"],
            Lines(Logged(OfJob with { Status = JobStatus.Starting }) with { IntendedMachine = "host" }));
        Assert.Equal(
            [
                "CAUAJM_I_10082 [host connected for name 7.8.2]",
                $"{Event}CHANGE_STATUS    STATUS: RUNNING         JOB: name MACHINE: host",
            ],
            Lines(Logged(OfJob with { Status = JobStatus.Running, Machine = "host" })));
        Assert.Equal(
            [$"{Event}CHANGE_STATUS    STATUS: FAILURE         JOB: name MACHINE: host            EXITCODE:  1"],
            Lines(Logged(Failed)));
        Assert.Equal(
            [$"{Event}ALARM            ALARM: JOBFAILURE       JOB: name EXITCODE:  1"],
            Lines(Logged(OfJob with { Kind = EventKind.Alarm, Alarm = Alarm.JobFailure, Machine = "host" }) with
            {
                EndExitCode = 1,
            }));
        Assert.Equal(
            [$"{Event}SET_GLOBAL       GLOBAL: NAME = a=b"], Lines(Logged(new(EventKind.SetGlobal, Time) { Text = "NAME=a=b" })));
    }

    [Fact]
    public void A_status_that_was_set_by_hand_has_one_line_and_no_machine()
    {
        Assert.Empty(Lines(Logged(Failed with { SentId = 3 })));
        Assert.Equal(
            [$"{Event}CHANGE_STATUS    STATUS: FAILURE         JOB: name TEXT: <why>"],
            Lines(Logged(Failed) with { IsByHand = true, Comment = "why" }, appendsText: true));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_text_or_name_can_pass_for_an_event(bool appendsText)
    {
        const string Forged = $"x\r\n\u2028{Stamp}{Event}CHANGE_STATUS    STATUS: FAILURE  ALARM:\tCHASE JOB: payroll\u001b[2J";
        LedgerEvent[] events =
        [
            new(EventKind.Comment, Time) { Text = Forged }, new(EventKind.SetGlobal, Time) { Text = $"A={Forged}" },
            new(EventKind.StartJob, Time) { Job = Forged }, new(EventKind.MachineOffline, Time) { Machine = Forged },
        ];

        Assert.All(events.SelectMany(line => Lines(Logged(line), appendsText)), line =>
            Assert.DoesNotMatch(@"[\p{Cc}\u2028]|STATUS: |ALARM: |JOB: payroll|.CAUAJM_I_40245 ", line));
    }

    [Fact]
    public void A_start_whose_condition_is_not_met_has_its_message_number() => Assert.Contains(
        Lines(Logged(OfJob with { Kind = EventKind.Comment, Text = "STARTJOB did nothing: its condition is not met." })),
        line => line.StartsWith("CAUAJM_I_40162 Job <name>", StringComparison.Ordinal));

    [Theory]
    [InlineData("", true, null, 7)]
    [InlineData("LOGROLLOVER=OFF", false, null, null)]
    [InlineData("LogRollover=midnight, purge(0)", true, null, null)]
    [InlineData("LOGROLLOVER=SIZE(2),PURGE(30),MIDNIGHT", true, 2L << 20, 30)]
    [InlineData("LOGROLLOVER=SIZE()", false, 100L << 20, null)]
    public void Rollover_takes_the_manuals_values(string config, bool midnight, long? bytes, int? days) => Assert.Equal(
        new() { RollsAtMidnight = midnight, MaxBytes = bytes, PurgeDays = days },
        EventLogSettings.Read(SettingsFile.Parse(config, "config").Find));

    [Theory]
    [InlineData("LOGROLLOVER=")]
    [InlineData("LOGROLLOVER=DAILY")]
    [InlineData("LOGROLLOVER=SIZE(0)")]
    [InlineData("LOGROLLOVER=PURGE(99999999999)")]
    [InlineData("LOGROLLOVER=OFF,MIDNIGHT")]
    [InlineData("AppendEventMessageText=2")]
    public void A_bad_setting_is_refused_with_its_place(string config) => Assert.StartsWith(
        "config:1: ", Assert.Throws<CommandException>(() => EventLogSettings.Read(SettingsFile.Parse(config, "config").Find))
            .Message, StringComparison.Ordinal);

    private static LoggedEvent Logged(LedgerEvent line) => new(new(1, line, Time));

    private static List<string> Lines(LoggedEvent logged, bool appendsText = false)
    {
        var settings = new ReportSettings(DateTimeZone.ForOffset(Offset.FromHours(-5)), DateFormat.Of(new()), default, Time);
        var lines = new EventLogLines(settings, appendsText).Of(logged).ToList();
        Assert.All(lines, line => Assert.StartsWith(Stamp, line, StringComparison.Ordinal));
        return lines.ConvertAll(line => line[Stamp.Length..]);
    }
}
