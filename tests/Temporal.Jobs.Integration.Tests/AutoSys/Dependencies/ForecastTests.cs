using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.ReportText;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Dependencies;

public sealed class ForecastTests() : InstanceFixture("""
    insert_machine: pool  type: v  machine: m2
    insert_job: night  job_type: b  date_conditions: 1  days_of_week: all  start_times: "23:50"
    insert_job: extract  command: true  machine: m1  box_name: night
    insert_job: load  command: true  machine: pool  box_name: night  condition: s(extract)
    insert_job: held  command: true  machine: m1  date_conditions: 1  days_of_week: all  start_times: "07:00"
    insert_job: asked  command: true  machine: m1
    """)
{
    [Fact]
    public async Task A_forecast_starts_from_the_stored_state_and_changes_nothing()
    {
        await Live.ApplyAsync(new SentEvent(EventKind.OnHold) { Job = "held" });
        Live.Send(EventKind.StartJob, "asked");
        Seed("""
            insert into job_run (id, job_id, job_name, run, try, status, machine, started_at, ended_at)
            select n::text, id, name, n, 1, 4, 'm1', now(), now() + n * interval '10 minutes'
            from job, generate_series(1, 2) as n where name = 'extract'
            """);
        var before = Live.Database.Use(Store.InstanceRow.Read).Revision;

        Assert.Equal(
            [
                "Forecast from 01/01/2079 00:00:00 to 01/01/2079 23:59:59", "Job Name Start End ST Basis Machine",
                "load 01/01/2079 00:05:00 01/01/2079 00:06:00 SU expected m2",
                "night 01/01/2079 23:50:00 01/02/2079 00:06:00 SU expected -----",
                "extract 01/01/2079 23:50:00 01/02/2079 00:05:00 SU expected m1",
            ],
            Lines(await Cli.DoAsync("forecast -J ALL -F 01/01/2079")));
        Assert.Equal(
            ["extract 01/15/2012 23:50 01/16/2012 00:05 SU past m1"],
            Lines(await Cli.DoAsync("forecast -m M1 -j night -F 01/16/2012 00:00-01/16/2012 12:00 -l -n"))[2..]);
        Assert.Equal(
            ["extract", "load", "night"],
            Lines(await Cli.DoAsync("forecast -F 01/01/2079 -s -h")).Select(line => line.Split(' ')[0]));
        var inPool = Assert.Single(await Cli.JsonAsync("forecast", "-M", "pool", "-F", "2079-01-01"));
        Assert.Equal("load", inPool.GetProperty("job").GetString());
        Assert.Equal("expected", Assert.Single(await Cli.JsonAsync("forecast", "-J", "asked")).GetProperty("basis").GetString());
        await Cli.FailsAsync("forecast -M m9", "no job names it");
        await Cli.FailsAsync("forecast -F 01/02/2079 -T 01/01/2079", "ends before it starts");

        Assert.Equal(before, Live.Database.Use(Store.InstanceRow.Read).Revision);
        Assert.Equal(1, Live.Count("sent_event where state = 0"));
    }
}
