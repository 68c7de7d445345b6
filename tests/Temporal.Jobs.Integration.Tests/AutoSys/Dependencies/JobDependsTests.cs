using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.ReportText;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Dependencies;

public sealed class JobDependsTests() : InstanceFixture("""
    insert_job: jobX  command: true  machine: m
    insert_job: jobY  command: true  machine: m  condition: s(jobX) & f(gone)
    insert_job: jobA  command: true  machine: m  condition: d(jobX) & v(GO) = "yes" & s(jobY)
    date_conditions: 1  days_of_week: mo  start_times: "09:00"
    insert_job: job_bxA  job_type: b  date_conditions: 1  start_times: "12:05"
    insert_job: job_bxB  job_type: b  box_name: job_bxA
    insert_job: job3  command: true  machine: m  box_name: job_bxB  date_conditions: 1  start_times: "14:00"
    insert_job: job4  command: true  machine: m  box_name: job_bxA  condition: s(job_bxB) | n(job3)
    """)
{
    [Fact]
    public async Task The_current_report_names_dependent_jobs_and_the_atoms_that_hold_a_job_back()
    {
        await Live.SetStatusAsync("jobX", JobStatus.Success);
        await Live.ApplyAsync(new SentEvent(EventKind.SetGlobal) { Global = "GO", Value = "no" });
        await Live.Ledger.ChangeAsync(change =>
        {
            var engine = change.Processor;
            engine.Now = engine.Estate.Jobs["jobA"]!.NextStart!.Value;
            while (engine.FireTimerDueBy(engine.Now)) continue;
            return true;
        });

        Assert.Equal(
            [
                "Job Name Status Date Cond? Start Cond? Dependent Jobs?", "jobX SUCCESS No No Yes",
                "Dependent Job Name Condition", "jobY SUCCESS(jobX)", "jobA DONE(jobX)",
            ],
            await ReportAsync("-c", "-J", "jobX"));
        Assert.Equal(
            [
                "jobA INACTIVE Met Yes No", "Condition: d(jobX) & v(GO) = \"yes\" & s(jobY)",
                "Atomic Condition Current Status T/F",
                "DONE(jobX) SUCCESS T", "VALUE(GO) = \"yes\" no F", "SUCCESS(jobY) INACTIVE F",
            ],
            (await ReportAsync("-c", "-J", "jobA"))[1..]);

        var jobY = Assert.Single(await Cli.JsonAsync("job_depends", "-j", "%Y", "-D", Live.Server.Url));
        Assert.False(jobY.GetProperty("holds").GetBoolean());
        Assert.Equal("""{"atom":"FAILURE(gone)","current":null,"holds":false}""", jobY.GetProperty("atoms")[1].GetRawText());
    }

    [Fact]
    public async Task The_dependency_report_nests_members_to_the_level_asked_for()
    {
        Assert.Equal(
            [
                "Job Dependency Report", "Job Name Date Cond? Atomic Start Conditions", "job_bxA Yes -------",
                " job_bxB ------- -------", "  job3 Yes -------", " job4 ------- s(job_bxB)", "n(job3)".PadLeft(57),
            ],
            await ReportAsync("-d", "-J", "job_bxA"));
        Assert.Equal(
            ["job_bxA", "job_bxB", "job4"],
            (await Cli.JsonAsync("job_depends", "-d", "-J", "job_bxA", "-L", "1"))
                .Select(row => row.GetProperty("job").GetString()));
    }

    [Fact]
    public async Task The_forecast_lists_what_starts_in_the_period_with_all_its_members()
    {
        Assert.Equal(
            [
                "Job Forecast Report", "From: 01/01/1998 00:00:00 To: 01/02/1998 00:00:00",
                "Job Name Next Start Atomic Start Conditions",
                "job_bxA 01/01/1998 12:05 -------", " job_bxB ------- -------", "  job3 01/01/1998 14:00 -------",
                " job4 ------- s(job_bxB)", "n(job3)".PadLeft(57),
            ],
            await ReportAsync("-t", "-J", "ALL", "-F", "01/01/1998 00:00", "-T", "01/02/1998 00:00"));

        var edge = Assert.Single(await Cli.JsonAsync("job_depends", "-t", "-F", "01/05/98 09:00", "-T", "01/05/98 09:00"));
        Assert.Equal(
            ("jobA", "1998-01-05T09:00:00Z"), (edge.GetProperty("job").GetString(), edge.GetProperty("next_start").GetString()));
    }

    [Fact]
    public async Task A_later_release_lists_every_start_in_order_and_resources_and_shows_the_mode_beside_the_status()
    {
        await Live.Ledger.ChangeAsync(change =>
            change.ChangeSettings(new() { Release = AutoSysRelease.R12, DateFormat = "DD/MM/YYYY" }));
        await LoadAsync("""
            insert_resource: slots  res_type: R  amount: 2
            update_job: jobX  resources: (slots,QUANTITY=3,FREE=Y)
            update_job: jobA  start_times: "13:00,14:00"
            """);
        await Live.ApplyAsync(new SentEvent(EventKind.OnNoExec) { Job = "jobY" });

        Assert.Equal(
            ["job_bxA 05/01/1998 12:05 -------", "jobA 05/01/1998 13:00 d(jobX)", "jobA 05/01/1998 14:00"],
            (await ReportAsync("-t", "-e", "-s", "-J", "all", "-L", "0", "-F", "05/01/1998", "-T", "05/01/1998"))
                .Where(line => line.StartsWith("job", StringComparison.Ordinal)));
        Assert.Equal(["jobX slots R --- 3 0 2 No"], (await ReportAsync("-r", "-J", "ALL"))[1..]);
        Assert.Equal(
            ["Job Name Status/Exec. Mode Date Cond? Start Cond? Dependent Jobs?", "jobY INACTIVE/ON_NOEXEC No Yes Yes"],
            (await ReportAsync("-c", "-w", "-J", "jobY"))[..2]);
        Assert.Empty(await Cli.JsonAsync("job_depends", "-d", "-J", "none%", "-L"));
    }

    [Fact]
    public async Task A_mistake_is_told_in_one_line()
    {
        await Cli.FailsAsync("job_depends -c -J nope", "no job matches -J 'nope'");
        await Cli.FailsAsync("job_depends -t -F soon", "'soon' is not a time");
        await Cli.FailsAsync("job_depends -t -F '01/02/98 00:00' -T '01/01/98 00:00'", "-T is before -F");
        await Cli.FailsAsync("job_depends -D SYBASE:autosys", "has no meaning here");
    }

    private async Task<string[]> ReportAsync(params string[] flags) =>
        Lines(await Cli.OutputAsync(["job_depends", .. flags]));
}
