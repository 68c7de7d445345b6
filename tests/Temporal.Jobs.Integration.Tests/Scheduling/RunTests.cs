using System.Globalization;
using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporalio.Api.Enums.V1;
using Temporalio.Exceptions;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class RunTests
{
    [Fact]
    public async Task A_box_run_is_one_execution_with_one_activity_for_each_try()
    {
        await using var live = await StartAsync(
            Box("day") + Command("a", "box_name: day")
            + Command("b", "box_name: day\ncondition: s(a)\nn_retrys: 1", "MARK; [ $AUTORUN = 1-2 ]"));

        live.Send(EventKind.StartJob, "day");
        await live.ReachesAsync("day", JobStatus.Success);

        Assert.Equal("day run 1: SUCCESS", await live.Workflow("day").GetResultAsync<string>());
        Assert.Equal(["a", "b", "b"], live.Marks);
        var history = (await live.Workflow("day").FetchHistoryAsync()).Events;
        Assert.Equal(
            ["\"a 1/1\"", "\"b 1/1\"", "\"b 1/2\""],
            history.Where(line => line.EventType == EventType.ActivityTaskScheduled)
                .Select(line => line.UserMetadata.Summary.Data.ToStringUtf8()));
        Assert.Contains(history, line => line.WorkflowExecutionSignaledEventAttributes?.SignalName == "sendevent");
    }

    [Fact]
    public async Task A_failed_box_fails_its_workflow()
    {
        await using var live = await StartAsync(Box("day") + Command("a", "box_name: day", "exit 3"));

        live.Send(EventKind.StartJob, "day");
        await live.ReachesAsync("day", JobStatus.Failure);

        var failure = await Assert.ThrowsAsync<WorkflowFailedException>(() => live.Workflow("day").GetResultAsync());
        Assert.Equal("day run 1: FAILURE", failure.InnerException!.Message);
        Assert.Equal(3, live.Job("a").State.ExitCode);
    }

    [Fact]
    public async Task A_killed_job_is_terminated_and_not_retried()
    {
        await using var live = await StartAsync(
            Command("a", "n_retrys: 3", "MARK; AWAIT never") + Command("tidy", "condition: t(a)"));
        live.Send(EventKind.StartJob, "a");
        await Eventually.TrueAsync(() => live.Marks.Length == 1);

        live.Send(EventKind.KillJob, "a");
        await live.ReachesAsync("tidy", JobStatus.Success);
        await live.IdleAsync();

        Assert.Equal(JobStatus.Terminated, live.Job("a").Status);
        Assert.Equal(["a", "tidy"], live.Marks);
    }

    [Fact]
    public async Task A_signal_reaches_a_running_job()
    {
        await using var live = await StartAsync(Command("a", "", "trap 'exit 7' HUP; MARK; AWAIT never"));
        live.Send(EventKind.StartJob, "a");
        await Eventually.TrueAsync(() => live.Marks.Length == 1);

        live.Send(new SentEvent(EventKind.SendSignal) { Job = "a", Signals = [1] });
        await live.ReachesAsync("a", JobStatus.Failure);

        Assert.Equal(7, live.Job("a").State.ExitCode);
    }

    [Fact]
    public async Task A_global_starts_its_dependant_and_is_substituted()
    {
        await using var live = await StartAsync(Command("a", "condition: v(DAY) = \"Friday\"", "echo $$DAY >> marks"));

        live.Send(new SentEvent(EventKind.SetGlobal) { Global = "DAY", Value = "Thursday" });
        await live.IdleAsync();
        Assert.Empty(live.Marks);

        live.Send(new SentEvent(EventKind.SetGlobal) { Global = "DAY", Value = "Friday" });
        await live.IdleAsync();

        Assert.Equal(["Friday"], live.Marks);
    }

    [Fact]
    public async Task A_start_time_fires_and_not_early()
    {
        await using var live = await StartAsync(Command("a", "date_conditions: 1\nrun_calendar: soon", "MARK; date +%s > began"));
        await live.IdleAsync();

        // Taken from the transaction's own clock, the time is in its future however slow the machine is.
        var due = await live.Ledger.ChangeAsync(change =>
        {
            var soon = change.Processor.Now.InUtc().LocalDateTime.PlusSeconds(4).With(TimeAdjusters.TruncateToSecond);
            change.Processor.SaveCalendars([new Engine.Time.StandardCalendar("soon", [soon])]);
            return soon;
        });
        await live.ReachesAsync("a", JobStatus.Success);

        Assert.True(live.Job("a").State.LastStart >= due.InUtc().ToInstant());
        var began = long.Parse(live.ReadFile("began"), CultureInfo.InvariantCulture);
        Assert.True(began >= due.InUtc().ToInstant().ToUnixTimeSeconds());
        Assert.Equal(["a"], live.Marks);
    }

    [Fact]
    public async Task A_future_event_waits_for_its_time()
    {
        await using var live = await StartAsync(Command("a") + Command("later"));
        var due = SystemClock.Instance.GetCurrentInstant() + Duration.FromSeconds(2);

        // A slow machine starts "a" after its time whatever the scheduler does, so only "later" proves that events wait.
        live.Send(new SentEvent(EventKind.StartJob) { Job = "later" }, due + Duration.FromDays(1));
        live.Send(new SentEvent(EventKind.StartJob) { Job = "a" }, due);
        await live.ReachesAsync("a", JobStatus.Success);

        Assert.True(live.Job("a").State.LastStart >= due - Duration.FromMilliseconds(1));
        Assert.Equal(1, live.Count("sent_event where state = 0 and payload->>'job' = 'later'"));
        Assert.Equal(["a"], live.Marks);
    }

    [Fact]
    public async Task A_box_larger_than_a_page_of_orders_runs_each_member_once()
    {
        var members = Enumerable.Range(0, 260).Select(number => $"j{number:000}").ToList();
        await using var live = await StartAsync(
            Box("wide") + string.Concat(members.Select(name => Command(name, "box_name: wide"))));

        live.Send(EventKind.StartJob, "wide");
        await live.ReachesAsync("wide", JobStatus.Success);

        Assert.Equal(members, live.Marks.Order());
    }

    [Fact]
    public async Task A_job_that_restarts_itself_gets_an_execution_for_each_run()
    {
        await using var live = await StartAsync(Command("loop", "condition: s(loop)", "MARK; [ $(wc -l < marks) -lt 3 ]"));

        live.Send(EventKind.ForceStartJob, "loop");
        await live.ReachesAsync("loop", JobStatus.Failure);
        await live.IdleAsync();

        Assert.Equal(3, live.Marks.Length);
        Assert.Single(
            (await live.Workflow("loop").FetchHistoryAsync()).Events, line => line.EventType == EventType.ActivityTaskScheduled);
    }

    [Fact]
    public async Task A_job_renamed_and_moved_while_it_runs_still_ends_in_its_new_box()
    {
        await using var live = await StartAsync(
            Box("east") + Box("west") + Command("a", "box_name: east", "MARK; AWAIT go")
            + Command("b", "box_name: west\ncondition: s(a)"));
        live.Send(EventKind.StartJob, "east");
        live.Send(EventKind.StartJob, "west");
        await live.ReachesAsync("west", JobStatus.Running);
        await live.ReachesAsync("a", JobStatus.Running);

        await live.LoadAsync("rename_job: a\nnew_name: first\nupdate_job: first\nbox_name: west\n");
        live.Open("go");
        await live.IdleAsync();

        Assert.Equal(["a", "b"], live.Marks);
        Assert.All(new[] { "east", "west", "first" }, job => Assert.Equal(JobStatus.Success, live.Job(job).Status));
    }

    [Fact]
    public async Task A_job_deleted_while_it_runs_has_its_end_recorded()
    {
        await using var live = await StartAsync(
            "insert_machine: m1\nmax_load: 10\n" + Command("a", "job_load: 5\npriority: 1", "AWAIT go; exit 4"));
        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Running);
        Assert.Equal(1, live.Count("machine_state where (state->>'load')::int = 5"));

        await live.LoadAsync("delete_job: a\n");
        live.Open("go");
        await live.IdleAsync();

        Assert.Equal(1, live.Count("job_run where job_name = 'a' and exit_code = 4"));
        Assert.Equal(0, live.Count("machine_state where (state->>'load')::int <> 0"));
    }
}
