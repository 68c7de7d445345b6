using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Scheduler.Steps;
using Temporal.Jobs.Store;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class SignalTests
{
    [Fact]
    public async Task A_signal_to_a_members_name_reaches_its_box()
    {
        await using var live = await StartAsync(Box("day") + Command("a", "box_name: day\npermission: wx,mx"));

        await live.SignalAsync("a", new { @event = "force_startjob", job = "a" });

        await live.ReachesAsync("day", JobStatus.Success);
        Assert.Equal(["a"], live.Marks);
    }

    [Fact]
    public async Task The_same_id_counts_once_even_in_a_later_execution()
    {
        await using var live = await StartAsync(Command("a", "permission: wx,mx"));
        var start = new { @event = "STARTJOB", job = "a", id = "order-17" };
        await live.SignalAsync("a", start);
        await live.Workflow("a").GetResultAsync();

        await live.SignalAsync("a", start);

        Assert.Equal("Nothing is due.", await live.Workflow("a").GetResultAsync<string>());
        Assert.Equal(["a"], live.Marks);
    }

    [Fact]
    public async Task The_delivery_of_an_event_that_has_since_been_archived_starts_nothing()
    {
        await using var live = await StartAsync(Command("a", "permission: wx,mx"));
        var start = Json.Write(new SentEvent(EventKind.StartJob) { Job = "a" });

        await live.SignalAsync("a", EventSignal.For(new(1, "archived", WorkflowKey.OfJob("a"), start)));

        Assert.Equal("Nothing is due.", await live.Workflow("a").GetResultAsync<string>());
        Assert.Equal(0, live.Count("sent_event"));
    }

    [Fact]
    public async Task Signals_without_an_id_each_count_and_keep_their_order()
    {
        await using var live = await StartAsync(Command("a"));
        string[] values = ["1", "1", "2", "3", "2"];

        foreach (var value in values) await live.SignalAsync("a", new { @event = "SET_GLOBAL", global = "N", value });
        await Eventually.TrueAsync(() => live.Count("event where kind = 125") == values.Length);

        Assert.Equal(
            values.Select(value => $"N={value}"),
            live.Database.Use(
                sql => sql.Query("select text from event where kind = 125 order by position", row => row.GetString(0))));
    }

    [Fact]
    public async Task Malformed_signals_are_recorded_as_errors_and_harm_nothing()
    {
        // Anybody may kill the job, so a signal is refused for its form and not for want of permission.
        await using var live = await StartAsync(Command("a", "permission: wx,mx", "MARK; AWAIT go"));
        live.Send(EventKind.StartJob, "a");
        await live.ReachesAsync("a", JobStatus.Running);
        object?[][] malformed =
        [
            [], [null], [42], ["KILLJOB"], [new byte[] { 0, 255 }], [new { job = "a" }], [new { @event = "EXPLODE", job = "a" }],
            [new { @event = "KILLJOB" }], [new { @event = "KILLJOB", job = 5 }],
            [new { @event = "KILLJOB", job = "a", signals = "x" }],
            [new { @event = "KILLJOB", job = "a", at = "teatime" }], [new { @event = "COMMENT", comment = "a\0b" }],
            [new { @event = "COMMENT", comment = new string('x', 100_000) }],
            [new { @event = "KILLJOB", job = "a", at = "0001-01-01T00:00:00+01:00" }],
        ];

        foreach (var arguments in malformed) await live.SignalAsync("a", arguments);
        await Eventually.TrueAsync(() => live.Alarms().Count == malformed.Length);
        live.Open("go");
        await live.ReachesAsync("a", JobStatus.Success);

        Assert.All(live.Alarms(), alarm => Assert.Equal(Alarm.EventHandlerError, alarm));
        Assert.Equal(["a"], live.Marks);
    }

    [Fact]
    public async Task A_signal_with_a_time_waits_for_it()
    {
        await using var live = await StartAsync(Command("a", "permission: wx,mx") + Command("later", "permission: wx,mx"));

        // A slow machine starts "a" after its time whatever the scheduler does, so only "later" proves that signals wait.
        await live.SignalAsync("later", new { @event = "STARTJOB", job = "later", at = DateTimeOffset.UtcNow.AddDays(1) });
        await Eventually.TrueAsync(() => live.Count("sent_event") == 1);
        var due = DateTimeOffset.UtcNow.AddSeconds(3);

        await live.SignalAsync("a", new { @event = "STARTJOB", job = "a", at = due });
        await live.ReachesAsync("a", JobStatus.Success);

        Assert.True(live.Job("a").State.LastStart!.Value.ToDateTimeOffset() >= due.AddMilliseconds(-1));
        Assert.Equal(1, live.Count("sent_event where state = 0 and payload->>'job' = 'later'"));
        Assert.Equal(["a"], live.Marks);
    }
}
