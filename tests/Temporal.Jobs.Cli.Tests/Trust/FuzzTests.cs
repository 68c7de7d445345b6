using NodaTime;
using Temporal.Jobs.Cli.AutoSys.Cron;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Settings;
using Temporal.Jobs.Cli.Input.Readers;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Tests.Support;
using Temporal.Jobs.Engine.Tests.Support;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Engine.Verification;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Scheduler.Steps;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Tests.Trust;

/// <summary>Each reader takes a mutated text or refuses it in its own way. Any other exception is a crash.</summary>
public sealed class FuzzTests
{
    private static readonly Instant Now = Instant.FromUtc(2026, 3, 2, 0, 0);

    [Fact]
    public Task No_mutation_crashes_the_calendar_reader_or_the_search_for_a_start() => Mutations.TryAsync(
        """
        calendar: hols
        12/25/2026 00:00
        12/31/2026 17:30:15
        cycle: half
        start_date: 01/01/2026
        end_date: 06/30/2026
        extended_calendar: pay
        workday: mo,we,su
        non_workday: P
        holiday: W
        holcal: hols
        cyccal: half
        adjust: -2
        condition: {MNTHD#15} | EOM & NOT (WORKD#3 | CWRK#L)
        """,
        text =>
        {
            if (CalendarFile.Read(text, "file").Problems.All(problem => problem.Severity != Severity.Error))
                _ = new Simulated("insert_job: a\njob_type: b\ndate_conditions: 1\nstart_mins: 0\nrun_calendar: pay", Now, text);
        });

    [Theory]
    [InlineData("EST5EDT4:30,M3.2.0/2:00:00,M11.1.0/-1")]
    [InlineData("<+0330>-3:30<+0430>,J79/24,263/24")]
    [InlineData("America/New_York")]
    public Task No_mutation_crashes_the_time_zone_reader_or_a_zone_that_it_accepts(string zone) =>
        Mutations.TryAsync(zone, text =>
        {
            if (TimeZones.Find(text) is { } found)
                Assert.NotEmpty(found.GetZoneIntervals(Now, Now + Duration.FromDays(800)).ToList());
        });

    [Fact]
    public Task No_mutation_crashes_the_script_reader()
    {
        var estate = new Simulated("insert_job: a\nmachine: m\ncommand: true", Now);
        return Mutations.TryAsync(
            """
            job a takes 1h30m exits 1,0
            at 2026-03-02 10:00 sendevent -E CHANGE_STATUS -s SUCCESS -J a -P 5 -C "why" -T "03/02/2026 11:00"
            at 2026-03-02T10:00:30 sendevent -E SET_GLOBAL -G 'x=y'
            at 2026-03-02 10:05 sendevent -E SEND_SIGNAL -J a -k 1,-2 -q 3
            """,
            text => estate.Read(text));
    }

    [Fact]
    public Task No_mutation_crashes_the_crontab_reader_or_the_translation() => Mutations.TryAsync(
        """
        CRON_TZ=Europe/London
        A = "b c"
        # nightly
        */15 1-5/2,23 1,15 jan-mar mon-fri root echo "$A" 50\% % input >/tmp/out 2>&1
        @weekly root true
        """,
        text => new Crontab(text, "crontab", hasUsers: true).Entries.ConvertAll(new Translation().Translate),
        count: 1000);

    [Fact]
    public Task No_mutation_crashes_the_settings_reader() => Mutations.TryAsync(
        """
        TimeZone=EST5EDT # east
        KillSignals=2,9
        SweepInterval=30
        GlobalAutoHold=0
        ReportLayout=4.5
        DatabaseSizeLimit=100
        SmtpHost=mail
        SmtpFrom="a@example.com"
        Instance.PRD=postgresql://db/prd
        """,
        text => Refusing<CommandException>(() => InstanceSettings.From(SettingsFile.Parse(text, "config"))));

    [Fact]
    public Task No_mutation_crashes_the_reader_of_a_databases_address() => Mutations.TryAsync(
        "postgresql://user:p%40ss@[::1]:5432/db?sslmode=verify-full&connect_timeout=5&target_session_attrs=any",
        text => Refusing<StoreException>(() => ConnectionText.Parse(text)));

    [Theory]
    [InlineData("""{"event": "SEND_SIGNAL", "job": "a", "id": 7, "signals": [1, "-2"], "at": "2026-03-02T10:00:00+01:00"}""")]
    [InlineData("""{"event": "SET_GLOBAL", "global": "g", "value": "\u00e9", "priority": 3, "at": "12/31/9999 23:59"}""")]
    public Task No_mutation_crashes_the_reader_of_signals(string signal) => Mutations.TryAsync(signal, text =>
    {
        // A step that cannot store the event would fail for ever.
        if (EventSignal.Read(new("run/0", text), DateTimeZone.ForOffset(Offset.FromHours(-5))) is { } read)
            _ = (Json.Write(read.Event), read.At?.ToDateTimeUtc());
    });

    [Theory]
    [InlineData("""
        Job Name   Last Start   Last End   ST/Ex Run/Ntry Pri/Xit
        load   03/02/2026 10:00:02  03/02/2026 10:05:00   FA  7/1  3
          Status/[Event]  Time                 Ntry ES  ProcessTime           Machine
          --------------  --------------------- --  --  --------------------- -------
          [FORCE_STARTJOB] 03/02/2026 09:59:59   0  PD  03/02/2026 10:00:00
            <By request>
          STARTING        03/02/2026 10:00:00    1  PD  03/02/2026 10:00:01   m1
          FAILURE         03/02/2026 10:05:00    1  PD  03/02/2026 10:05:01   m1
        Global Name Value Last Changed
        DAY open 03/04/2025 01:00:00
        """)]
    [InlineData("job_name,run_num,ntry,startime,endtime,status,exit_code\na,7,1,1772445600,\"2026-03-02 10:05:00\",4,0\n")]
    [InlineData("job_name|event|status|event_time_gmt|que_status\na|101|1|1772445600|2\na|101|4|2026-03-02T10:05:00+01:00|2\n")]
    public Task No_mutation_crashes_the_readers_of_history(string capture) => Mutations.TryAsync(capture, text =>
        Refusing<CommandException>(() =>
        {
            var (lines, recording) = (text.Split('\n'), new Recording());
            var (times, omissions) = (new RecordedTimes(DateTimeZone.Utc, dayFirst: false), new SkippedLines());
            if (CsvTable.Find("file", lines, omissions) is { } table) new CsvHistory(table, times, omissions).ReadInto(recording);
            else new AutorepCapture("file", lines, times, omissions).ReadInto(recording);
            return new RecordedHistory(recording);
        }));

    private static void Refusing<T>(Func<object> read) where T : Exception
    {
        if (Record.Exception(read) is { } error) Assert.True(error is T, $"{error}");
    }
}
