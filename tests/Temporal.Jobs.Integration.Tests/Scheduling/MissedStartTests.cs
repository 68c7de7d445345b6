using Temporal.Jobs.Engine.Model;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class MissedStartTests
{
    [Fact]
    public async Task Saving_a_job_drops_its_missed_start_only_while_no_scheduler_runs()
    {
        await using var live = await CreateAsync();
        var missed = DateTime.UtcNow.AddHours(-2);
        string[] jobs = ["saved", "untouched", "saved_later"];
        await live.Ledger.ChangeAsync(change =>
        {
            change.Processor.Now -= NodaTime.Duration.FromHours(3);
            var times = $"date_conditions: 1\ndays_of_week: all\nstart_times: \"{missed:HH:mm}\"";
            var jil = string.Concat(jobs.Select(job => Command(job, times)));
            change.Processor.Load(Jil.JilReader.Read(jil, "test.jil").Statements, new());
        });

        await live.LoadAsync("update_job: saved\ndescription: again");
        using (var connection = live.Database.Connect())
        {
            // A scheduler that is up, and has not yet fired the timer.
            Assert.True(Store.SchedulerLocks.TryTakePrimary(new(connection)));
            await live.LoadAsync("update_job: saved_later\ndescription: again");
            Store.SchedulerLocks.ReleaseAll(new(connection));
        }

        await live.StartWorkersAsync();

        await live.ReachesAsync("untouched", JobStatus.Success);
        await live.ReachesAsync("saved_later", JobStatus.Success);
        Assert.Equal(["saved_later", "untouched"], live.Marks.Order());
        Assert.Equal(1, live.Count("event where job_name = 'saved' and text like 'Saving the job dropped%'"));
    }
}
