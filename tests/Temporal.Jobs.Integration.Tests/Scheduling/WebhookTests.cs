using System.Collections.Concurrent;
using Microsoft.AspNetCore.Http;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store.Alarms;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class WebhookTests : IAsyncLifetime
{
    private WebhookReceiver _receiver = null!;
    private LiveInstance _live = null!;

    private ConcurrentQueue<WebhookPost> Posts => _receiver.Posts;

    public async Task InitializeAsync()
    {
        _receiver = await WebhookReceiver.StartAsync();
        _live = await LiveInstance.CreateAsync();
        _live.Options = _live.Options with { Webhook = _receiver.Options };
    }

    public async Task DisposeAsync()
    {
        await _live.DisposeAsync();
        await _receiver.DisposeAsync();
    }

    [Fact]
    public async Task An_alarm_carries_the_ticket_fields_of_its_job()
    {
        await _live.StartSchedulerAsync();
        await _live.LoadAsync("""
            insert_job: pay job_type: b service_desk: y svcdesk_desc: "Payroll is late" svcdesk_pri: 1 svcdesk_sev: 2
            svcdesk_attr: group/pay
            """);

        await RaiseAsync("late");

        Assert.EndsWith(
            """
            "service_desk":true,"svcdesk_desc":"Payroll is late","svcdesk_pri":1,"svcdesk_sev":2,"svcdesk_attr":["group/pay"]}
            """,
            (await _receiver.TakesAsync("late")).Body.ToJsonString());
    }

    [Fact]
    public async Task Two_schedulers_post_each_new_alarm_once_and_in_order()
    {
        await RaiseAsync("from before there was a webhook");
        await _live.StartSchedulerAsync();
        await _live.StartSchedulerAsync();
        await _live.LoadAsync(LiveInstance.Box("pay"));
        string[] texts = [.. Enumerable.Range(0, 30).Select(number => $"\"{number}\"\n")];

        await RaiseAsync(texts);
        await AllTakenAsync();

        Assert.Equal(texts, Posts.Select(post => $"{post.Body["detail"]}"));
        Assert.Equal(texts.Length, Posts.DistinctBy(post => post.Key).Count());
        var (body, key, authorization, _) = Posts.First();
        Assert.Equal((key, "Bearer t0ken"), ($"{body["id"]}", authorization));
        Assert.Equal(
            (_live.Name, "CHASE", "pay", $"{_live.Name}: CHASE pay"),
            ($"{body["instance"]}", $"{body["alarm"]}", $"{body["job"]}", $"{body["text"]}"));
        Assert.Equal(texts[0], new AlarmStore(_live.Database).Find((long)body["number"]!)!.Event.Text);
    }

    [Theory]
    [InlineData(StatusCodes.Status500InternalServerError)]
    [InlineData(StatusCodes.Status302Found)]
    public async Task An_alarm_that_was_not_taken_comes_again_with_its_id_even_from_a_later_scheduler(int refusal)
    {
        _receiver.Answer = _ => refusal;
        var scheduler = await _live.StartSchedulerAsync();
        await RaiseAsync("first");
        await Eventually.TrueAsync(() => Posts.Count >= 2);
        await scheduler.StopAsync();
        await RaiseAsync("while no scheduler ran");
        var refused = Posts.Count;

        _receiver.Answer = _ => StatusCodes.Status200OK;
        await _live.StartSchedulerAsync();
        await AllTakenAsync();

        Assert.InRange(Posts.Count, refused + 2, refused + 3);
        Assert.Single(Posts.SkipLast(1).DistinctBy(post => post.Key));
        Assert.Equal(["first", "while no scheduler ran"], Posts.TakeLast(2).Select(post => $"{post.Body["detail"]}"));
    }

    [Theory]
    [InlineData(StatusCodes.Status400BadRequest)]
    [InlineData(StatusCodes.Status500InternalServerError)]
    [InlineData(WebhookReceiver.HangUp)]
    public async Task Refused_alarms_hold_back_no_other_and_are_sent_until_taken_or_closed(int refusal)
    {
        _receiver.Answer = detail => detail.StartsWith("bad", StringComparison.Ordinal) ? refusal : StatusCodes.Status200OK;
        _live.Configure(settings => settings with { WatchdogLimitSeconds = 1 });
        await _live.StartSchedulerAsync();
        await RaiseAsync("bad 1", "bad 2", "good 1", "bad 3", "good 2");

        await _receiver.TakesAsync("The webhook has not taken alarm 1");
        await _receiver.TakesAsync("good 2");
        Assert.Equal(["good 1", "good 2"], _receiver.Taken.Select(post => post.Detail).Where(detail => detail[0] == 'g'));

        new AlarmStore(_live.Database).Respond([1], AlarmState.Closed, "tester", null);
        _receiver.Answer = detail => detail == "bad 1" ? refusal : StatusCodes.Status200OK;
        await AllTakenAsync();
        Assert.Equal(["bad 2", "bad 3"], _receiver.Taken.Select(post => post.Detail).Where(detail => detail[0] == 'b').Order());
    }

    private Task AllTakenAsync() => Eventually.TrueAsync(() => _live.Database.Use(AlarmOutbox.Count) == 0);

    private Task RaiseAsync(params string[] texts) => _live.Ledger.ChangeAsync(change =>
    {
        foreach (var text in texts) change.Processor.Raise(Alarm.Chase, "pay", text);
    });
}
