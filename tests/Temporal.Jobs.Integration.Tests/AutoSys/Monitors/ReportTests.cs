using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.ReportText;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Monitors;

public sealed class ReportTests() : InstanceFixture("""
    insert_job: EOD_Box  job_type: b
    insert_job: inner  job_type: b  box_name: EOD_Box
    insert_job: deep  job_type: b  box_name: inner
    insert_job: lone  command: true  machine: m

    insert_monbro: success_report
    mode: b /* "browser" can also be specified */
    success: y
    job_filter: a /* the default */
    currun: y /* the default */
    """)
{
    [Fact]
    public async Task Each_attribute_selects_its_events()
    {
        SentEvent start = new(EventKind.StartJob) { Job = "EOD_Box" };
        await Live.ApplyAsync(start, start);
        await Live.SetStatusAsync("lone", JobStatus.Terminated);
        await Live.RaiseAlarmAsync("lone", "slow");
        await Live.RaiseAlarmAsync(null, "nobody's");
        Assert.Empty(await Live.TryLoadAsync("""
            insert_monbro: box  mode: b  running: y  job_filter: b  job_name: inner
            insert_monbro: job  mode: b  running: y  job_filter: j  job_name: inner  after_time: "10/01/97 14:00"
            insert_monbro: ignored_time  mode: b  running: y  job_filter: j  job_name: inner  currun: y  after_time: 01/01/79
            insert_monbro: future  mode: b  all_events: y  after_time: 01/01/79
            insert_monbro: statuses  mode: browser  all_status: y  job_filter: j  job_name: lone
            insert_monbro: everything  mode: b  all_events: y  job_filter: j  job_name: EOD_Box
            insert_monbro: alarms  mode: b  alarm: y  job_name: deep  after_time: 01/01/2000
            """));

        var rows = await Cli.JsonAsync("monbro", "-N", "ALL");

        var found = rows.ToLookup(
            row => row.GetProperty("names")[0].GetString(),
            row => $"{row.GetProperty("job")} {row.GetProperty("status").GetString() ?? row.GetProperty("event").GetString()}"
                + $" {row.GetProperty("run")}");
        Assert.Equal(
            ["EOD_Box SUCCESS 2", "deep SUCCESS 2", "inner SUCCESS 2"], found["success_report"].Order(StringComparer.Ordinal));
        Assert.Equal(["inner RUNNING 2", "deep RUNNING 2"], found["box"]);
        Assert.Equal(["inner RUNNING 1", "inner RUNNING 2"], found["job"]);
        Assert.Equal(["inner RUNNING 2"], found["ignored_time"]);
        Assert.Empty(found["future"]);
        Assert.Equal(["lone TERMINATED 0"], found["statuses"]);
        Assert.Equal(["EOD_Box STARTJOB 2", "EOD_Box RUNNING 2", "EOD_Box SUCCESS 2"], found["everything"]);
        Assert.Equal(["lone ALARM 0", " ALARM 0"], found["alarms"].Distinct());
        Assert.Matches(
            @"\AJob: inner  RUNNING  \d\d/\d\d/\d{4} \d\d:\d\d:\d\d  Run# 2:1\n\z",
            await Cli.OutputAsync("monbro", "-N", "ign%", "-D", Live.Server.Url));
    }

    [Fact]
    public async Task A_definition_is_updated_exported_and_deleted_and_one_that_cannot_work_is_refused()
    {
        Assert.Empty(await Live.TryLoadAsync("update_monbro: success_report  failure: y  currun:"));
        Assert.Contains(
            "something to track", Assert.Single(await Live.TryLoadAsync("insert_monbro: idle  mode: m  sound: y")),
            StringComparison.Ordinal);
        Assert.Contains(
            "job_name", Assert.Single(await Live.TryLoadAsync("update_monbro: success_report  job_filter: j")),
            StringComparison.Ordinal);
        Assert.Contains(
            "a mode", Assert.Single(await Live.TryLoadAsync("update_monbro: success_report\nmode:\n")), StringComparison.Ordinal);

        var export = await Cli.OutputAsync("monbro", "-N", "ALL", "-q");

        Assert.Equal(
            ["insert_monbro: success_report", "mode: b", "success: y", "job_filter: a", "failure: y"], Lines(export)[1..]);
        Assert.Empty(await Live.TryLoadAsync("delete_monbro: success_report"));
        await Cli.FailsAsync("monbro -N success_report", "no monitor or report matches 'success_report'");
        Assert.Empty(await Live.TryLoadAsync(export));
    }
}
