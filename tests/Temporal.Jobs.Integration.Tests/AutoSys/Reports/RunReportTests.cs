using System.Text.Json;
using System.Text.RegularExpressions;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Reports;

public sealed partial class RunReportTests(TjobsUpFixture fixture) : IClassFixture<TjobsUpFixture>
{
    private readonly TestInstance _cli = fixture.Cli;

    [Fact]
    public async Task A_box_has_the_columns_that_scripts_cut()
    {
        await _cli.LoadAsync("""
            insert_job: Nightly_Download job_type: b
            insert_job: filter_data box_name: Nightly_Download machine: localhost command: true
            """);
        await _cli.DoAsync("sendevent -E STARTJOB -J Nightly_Download");
        await _cli.ReachesAsync("Nightly_Download", "SUCCESS");

        var summary = Masked(await _cli.DoAsync("autorep -J Nightly_Download"));
        var detail = Masked(await _cli.DoAsync("autorep -J filter_data -d"));

        Assert.Equal(
            """

            Job Name                                                         Last Start           Last End             ST/Ex Run/Ntry Pri/Xit
            ________________________________________________________________ ____________________ ____________________ _____ ________ _______
            Nightly_Download                                                 MM/DD/YYYY hh:mm:ss  MM/DD/YYYY hh:mm:ss  SU    R/1      0
             filter_data                                                     MM/DD/YYYY hh:mm:ss  MM/DD/YYYY hh:mm:ss  SU    R/1      0

            """,
            summary);
        Assert.EndsWith(
            """
            R/1      0

              Status/[Event]                Time                 Ntry ES  ProcessTime           Machine
              ----------------------------  --------------------- --  --  --------------------- -------
              STARTING                      MM/DD/YYYY hh:mm:ss    1  PD  MM/DD/YYYY hh:mm:ss   localhost
              RUNNING                       MM/DD/YYYY hh:mm:ss    1  PD  MM/DD/YYYY hh:mm:ss   localhost
              SUCCESS                       MM/DD/YYYY hh:mm:ss    1  PD  MM/DD/YYYY hh:mm:ss   localhost

            """,
            detail,
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task An_earlier_run_keeps_its_failure_its_alarm_and_its_override()
    {
        await _cli.LoadAsync("insert_job: RunData machine: localhost command: true\noverride_job: RunData command: exit 11");
        Assert.Contains("Override #1 waits", await _cli.DoAsync(
            "autorep -J RunData -d; sendevent -E STARTJOB -J RunData"), StringComparison.Ordinal);
        await _cli.ReachesAsync("RunData", "FAILURE");
        await _cli.DoAsync("sendevent -E STARTJOB -J RunData");
        await _cli.ReachesAsync("RunData", "SUCCESS");

        var earlier = await _cli.DoAsync("autorep -J RunData -d -r -1");
        var run = RunNumber().Match(earlier).Value;

        Assert.Matches(@"(?s) FA +\d+/1 +11\n.*\[STARTJOB\].*Using override #1", earlier);
        Assert.Matches(@"(?s) FAILURE .*\n  \[\*\*\* ALARM \*\*\*\]\n    JOBFAILURE ", earlier);
        Assert.Equal(earlier, await _cli.DoAsync($"autorep -J RunData -d -R {run}"));
        Assert.Matches(
            $@"\noverride_job: RunData\n/\* Over-Ride #1 Set by User: \S+@\S+ on \[.+\] \*/\n"
                + $@"/\* Was RUN on run_num={run}, .*\ncommand: exit 11\n",
            await _cli.DoAsync("autorep -J RunData -o 1"));
        await _cli.FailsAsync("autorep -J RunData -r -2", "no run -2");
    }

    [Fact]
    public async Task The_next_start_is_in_the_instances_zone_or_with_t_in_the_jobs()
    {
        await _cli.DoAsync(@"printf 'far\nA\n12/10/2079 17:30\n' | autocal_asc");
        await _cli.LoadAsync("insert_job: MyJob job_type: b date_conditions: 1 run_calendar: far timezone: Chicago");

        Assert.Contains("12/10/2079 16:30:00", await _cli.DoAsync("autorep -J MyJob -d"), StringComparison.Ordinal);
        Assert.Matches(
            @"(?s)\n \(Chicago\)\n.*\[STARTJOB\] +12/10/2079 17:30:00    0  UP\n"
                + @"    <Event was Scheduled based on Job Definition.>\n",
            await _cli.DoAsync("autorep -J MyJob -d -t"));
    }

    [Fact]
    public async Task Comments_and_sent_alarms_show_without_their_control_characters_and_whole_in_json()
    {
        await _cli.LoadAsync("insert_job: noted job_type: b");
        (await _cli.RunAsync("sendevent", "-E", "COMMENT", "-J", "noted", "-C", "a\u001b[2J\nb")).Succeeded();
        await _cli.DoAsync("sendevent -E ALARM -A resource -J noted");

        var report = await _cli.ShowsAsync("autorep -J noted -d", @"\n    RESOURCE .* PD ");
        using var json = JsonDocument.Parse(await _cli.DoAsync("autorep -J noted -d --format json"));

        Assert.Contains("\n    <a?[2J b>\n", report, StringComparison.Ordinal);
        Assert.Equal("a\u001b[2J\nb", json.RootElement[0].GetProperty("events")[0].GetProperty("text").GetString());
    }

    [Fact]
    public async Task One_global_is_its_value_and_several_are_a_table()
    {
        await _cli.DoAsync("sendevent -E SET_GLOBAL -G DAY=Wednesday; sendevent -E SET_GLOBAL -G MAX_VAL=2048");

        Assert.Equal(
            """

            Global Name  Value        Last Changed
            ------------ ------------ -------------------
            DAY          Wednesday    MM/DD/YYYY hh:mm:ss
            MAX_VAL      2048         MM/DD/YYYY hh:mm:ss

            """,
            Masked(await _cli.ShowsAsync("autorep -G ALL", "MAX_VAL")));
        Assert.Equal(
            "Wednesday\n{\"global\":\"DAY\",\"value\":\"Wednesday\"}\n",
            await _cli.DoAsync("autorep -G DAY; autostatus -G DAY --format json"));
    }

    [Fact]
    public async Task A_job_can_decide_by_other_jobs_statuses()
    {
        await _cli.LoadAsync("""
            insert_job: Account_Run job_type: b status: SUCCESS
            insert_job: New_Stats_Starter machine: localhost command: test "$(autostatus -J Account_Run)" = SUCCESS
            insert_job: New_Stats machine: localhost condition: success(New_Stats_Starter) command: true
            """);

        await _cli.DoAsync("sendevent -E STARTJOB -J New_Stats_Starter");

        await _cli.ReachesAsync("New_Stats", "SUCCESS");
    }

    private static string Masked(string report) => RunNumber().Replace(Time().Replace(report, "MM/DD/YYYY hh:mm:ss"), "R");

    [GeneratedRegex(@"\d\d/\d\d/\d{4} \d\d:\d\d:\d\d")]
    private static partial Regex Time();

    [GeneratedRegex(@"(?<= )\d+(?=/\d )")]
    private static partial Regex RunNumber();
}
