using Temporal.Jobs.Engine.Model;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

/// <summary>Constraints make PostgreSQL refuse chosen rows, as it would text that its encoding lacks.</summary>
public sealed class RefusedRowTests
{
    [Fact]
    public async Task An_event_or_signal_whose_row_is_refused_is_set_aside_and_the_next_is_applied()
    {
        await using var live = await StartAsync(Command("pay"));
        live.Execute("alter table global_value add constraint picky check (value <> 'odd')");
        live.Execute("alter table sent_event add constraint fussy check (payload->>'comment' <> 'odd')");
        live.Send(new SentEvent(EventKind.SetGlobal) { Global = "A", Value = "odd" });
        live.Send(new SentEvent(EventKind.SetGlobal) { Global = "B", Value = "fine" });
        await live.SignalAsync("pay", new { @event = "COMMENT", comment = "odd" });
        live.Send(EventKind.StartJob, "pay");

        await live.ReachesAsync("pay", JobStatus.Success);
        await live.AlarmAsync(Alarm.EventHandlerError, "signal cannot be stored", "fussy");
        await live.AlarmAsync(Alarm.EventHandlerError, "from tester failed", "picky");
        Assert.Equal((1, 1), (live.Count("global_value"), live.Count("sent_event where state = 3 and error like '%picky%'")));
    }

    [Fact]
    public async Task A_report_whose_text_is_refused_still_ends_its_job_with_the_true_exit_code()
    {
        await using var live = await StartAsync(
            Command("pay", command: "echo odd >&2; exit 3") + Command("mend", "condition: f(pay)"));
        live.Execute("alter table event add constraint picky check (text not like '%odd%')");
        live.Send(EventKind.StartJob, "pay");

        await live.ReachesAsync("mend", JobStatus.Success);
        await live.AlarmAsync(Alarm.EventHandlerError, "report for pay 1/1", "without its text", "picky");
        Assert.Equal((JobStatus.Failure, 3), (live.Job("pay").Status, live.Job("pay").State.ExitCode));
    }

    [Fact]
    public async Task A_successor_whose_rows_are_refused_takes_nothing_from_its_predecessor_or_its_neighbours()
    {
        await using var live = await StartAsync(
            Command("feed") + Command("odd", "condition: s(feed)") + Command("fine", "condition: s(feed)"));
        live.Execute("alter table job_run add constraint picky check (job_name <> 'odd')");
        live.Send(EventKind.StartJob, "feed");

        await live.ReachesAsync("fine", JobStatus.Success);
        await live.AlarmAsync(Alarm.EventHandlerError, "odd should start", "picky");
        Assert.Equal(["feed", "fine"], live.Marks);
        Assert.Single(live.Alarms());
    }

    [Fact]
    public async Task A_report_that_cannot_be_recorded_at_all_is_quoted_in_an_alarm_and_frees_its_load()
    {
        await using var live = await StartAsync(
            "insert_machine: m1\nmax_load: 1\n" + Command("odd", "job_load: 1\npriority: 1", "exit 7")
                + Command("next", "job_load: 1\npriority: 2"));
        live.Execute("alter table event add constraint picky check (exit_code <> 7)");
        live.Send(EventKind.StartJob, "odd");
        live.Send(EventKind.StartJob, "next");

        await live.ReachesAsync("next", JobStatus.Success);
        await live.AlarmAsync(Alarm.EventHandlerError, "report for odd 1/1", "set aside", "exit code 7");
    }

    [Fact]
    public async Task A_timer_whose_job_cannot_be_recorded_is_dropped_with_an_alarm_and_the_next_fires()
    {
        await using var live = await CreateAsync();
        const string Daily = "date_conditions: 1\ndays_of_week: all\nstart_times: \"03:00\"";
        await live.LoadAsync(Command("odd", Daily) + Command("fine", Daily));
        live.Execute("""
            alter table event add constraint picky check (job_name <> 'odd');
            update job_state set next_due = now(), state = jsonb_set(state, '{timers,0,due}', '"2020-01-01T03:00:00Z"')
            """);
        await live.StartSchedulerAsync();
        live.StartAgent();

        await live.ReachesAsync("fine", JobStatus.Success);
        await live.AlarmAsync(Alarm.EventHandlerError, "odd: Its StartTime timer", "picky");
    }
}
