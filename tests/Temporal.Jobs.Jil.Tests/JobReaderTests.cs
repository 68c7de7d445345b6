using NodaTime;
using Temporal.Jobs.Jil.Definitions;
using static Temporal.Jobs.Jil.Tests.Samples;

namespace Temporal.Jobs.Jil.Tests;

public class JobReaderTests
{
    [Theory]
    [InlineData("", "CMD")]
    [InlineData("job_type: c", "CMD")]
    [InlineData("job_type: b", "BOX")]
    [InlineData("job_type: Box", "BOX")]
    [InlineData("job_type: f", "FW")]
    [InlineData("job_type: ft", "FT")]
    [InlineData("job_type: ftp", "FTP")]
    public void A_job_type_has_one_spelling(string line, string type) =>
        Assert.Equal($"job_type={type}", Attributes($"insert_job: a {line}").Show());

    [Fact]
    public void An_update_replaces_unsets_and_keeps_the_rest_in_export_order()
    {
        var old = Attributes("insert_job: a\nenvvars: A=1\nenvvars: B=2\ndescription: d\nmachine: m1\njob_type: f");
        var update = Accepted("update_job: a\nenvvars: C=3\nenvvars: D=4\ndescription:\nowner: x\nowner: y");

        Assert.Equal("job_type=FW|machine=m1|owner=y|envvars=C=3|envvars=D=4", old.With(update.Pairs).Show());
    }

    [Fact]
    public void Null_unsets_in_an_override() => Assert.Equal(
        "job_type=CMD|command=y|machine=m1",
        Attributes(Head + "condition: s(b)")
            .WithOverride(AttributeSet.Of(Accepted("override_job: a\ncondition: NULL\ncommand: y").Pairs))
            .Show());

    [Fact]
    public void A_later_type_keeps_every_value_of_its_own_attributes() => Assert.Equal(
        "job_type=DBPROC|machine=m1|sp_name=p|sp_arg=name=a|sp_arg=name=b",
        Attributes("insert_job: a job_type: dbproc\nsp_name: p\nsp_arg: name=a\nmachine: m1\nsp_arg: name=b").Show());

    [Fact]
    public void Date_attributes_count_only_with_date_conditions()
    {
        const string Lines = """
            days_of_week: WE, mo,Friday
            start_times: "14:00, 9:05"
            run_window: "23:00 - 02:00"
            must_start_times: +5
            must_complete_times: "15:00, 25:30"

            """;
        var dates = Job(Lines + "date_conditions: yes").Dates!;

        Assert.Null(Job(Lines + "date_conditions: 0").Dates);
        Assert.Equal([IsoDayOfWeek.Monday, IsoDayOfWeek.Wednesday, IsoDayOfWeek.Friday], dates.DaysOfWeek);
        Assert.Equal([new LocalTime(14, 0), new LocalTime(9, 5)], dates.StartTimes);
        Assert.Equal(new RunWindow(new LocalTime(23, 0), new LocalTime(2, 0)), dates.RunWindow);
        Assert.Equal([new Deadline(5, IsRelative: true)], dates.MustStart);
        Assert.Equal([new Deadline(900, IsRelative: false), new Deadline(1530, IsRelative: false)], dates.MustComplete);
        Assert.Equal([5, 35], Job("date_conditions: 1\nstart_mins: \"35,05\"").Dates!.StartMinutes);
    }

    [Fact]
    public void Zero_means_no_limit_but_deletes_at_once()
    {
        var job = Job("term_run_time: 0\nmax_run_alarm: 90\navg_runtime: 1.5\nauto_delete: 0");

        Assert.Equal(
            [null, Duration.FromMinutes(90), Duration.FromSeconds(90), Duration.Zero],
            [job.TermRunTime, job.MaxRunAlarm, job.AverageRunTime, job.AutoDelete]);
        Assert.Null(Job("auto_delete: -1").AutoDelete);
    }

    [Fact]
    public void Lists_are_read_into_their_parts()
    {
        var job = Job("""
            machine: Tibet, plato
            success_codes: 0, 10 - 14,-3--1
            chk_files: /var 100 "/my disk" 2M
            resources: (db, QUANTITY=2, FREE=a) and (tape)
            envvars: A=1, B="x, C=y"
            envvars: LIST=a,b
            """);

        Assert.Equal(["tibet", "plato"], job.Machines);
        Assert.Equal([new(0, 0), new(10, 14), new(-3, -1)], job.SuccessCodes);
        Assert.Equal([new("/var", 100), new("/my disk", 2048)], job.SpaceChecks);
        Assert.Equal([new("db", 2, FreePolicy.Always), new("tape", 1, FreePolicy.OnSuccess)], job.Resources);
        Assert.Equal([new("A", "1"), new("B", "x, C=y"), new("LIST", "a,b")], job.Environment);
    }

    [Fact]
    public void A_back_quoted_machine_is_a_chooser()
    {
        var job = Job("machine: `/opt/Pick -a x,y`");

        Assert.Equal("/opt/Pick -a x,y", job.MachineChooser);
        Assert.Empty(job.Machines);
    }

    [Fact]
    public void A_box_ignores_what_only_a_command_uses()
    {
        var box = Job("job_type: b\nstd_out_file: /tmp/a");

        Assert.Equal((null, null, 0), (box.Command, box.StdOut, box.Machines.Count));
    }

    [Theory]
    [InlineData("", true, true)]
    [InlineData("alarm_if_fail: n", false, false)]
    [InlineData("alarm_if_fail: 0\nalarm_if_terminated: 1", false, true)]
    public void The_alarm_on_termination_follows_that_on_failure(string lines, bool fail, bool terminated) =>
        Assert.Equal((fail, terminated), (Job(lines).AlarmIfFail, Job(lines).AlarmIfTerminated));

    [Theory]
    [InlineData("job_type: FW", "Arrive", 60)]
    [InlineData("job_type: FW\nwatch_interval: 5", "Arrive", 5)]
    [InlineData("job_type: FT", "Create", 0)]
    [InlineData("job_type: FT\nwatch_file_type: generate", "Generate", 60)]
    [InlineData("job_type: FT\nwatch_file_type: NOTEXIST\nwatch_no_change: 2", "NotExist", 120)]
    public void A_watcher_has_its_defaults(string lines, string change, int seconds) => Assert.Equal(
        new FileWatch("/in/*", Enum.Parse<FileChange>(change), 7, seconds, Recursive: false),
        Job($"watch_file: /in/*\nwatch_file_min_size: 7\n{lines}").Watch);

    [Theory]
    [InlineData("1", "a b", "a b c", "")]
    [InlineData("F", "", "a b c", "")]
    [InlineData("a", "", "c", "ALL")]
    public void Send_notification_chooses_who_hears_of_what(string send, string success, string failure, string alarms)
    {
        const string Addresses = "notification_emailaddress: a; b\nnotification_emailaddress_on_failure: c\n";
        var rule = Job($"{Addresses}send_notification: {send}").Notification!;

        Assert.Equal(
            [success, failure, alarms],
            new[] { rule.OnSuccess, rule.OnFailure, rule.AlarmTypes }.Select(list => string.Join(' ', list)));
        Assert.Null(Job($"{Addresses}send_notification: n").Notification);
    }

    [Theory]
    [InlineData("a $$X/$${Y_1}b$$(Z.z)", "X@2+3 Y_1@6+7 Z.z@14+7")]
    [InlineData("f.$$.err $$ $HOME $${open $$(", "")]
    [InlineData("f.$${}err", "@2+4")]
    public void Globals_are_found_in_each_spelling(string text, string found) => Assert.Equal(
        found, string.Join(' ', GlobalReferences.In(text).Select(use => $"{use.Name}@{use.Index}+{use.Length}")));
}
