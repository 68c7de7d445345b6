using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Scheduling;
using Temporal.Jobs.Integration.Tests.Support;
using Temporal.Jobs.Store.Alarms;

namespace Temporal.Jobs.Integration.Tests.Monitoring;

public sealed class WebhookTests : IAsyncLifetime
{
    private readonly ConcurrentQueue<Post> _posts = [];
    private WebApplication _receiver = null!;
    private LiveInstance _live = null!;
    private volatile int _answer = StatusCodes.Status204NoContent;

    public async Task InitializeAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(IPAddress.Loopback, 0));
        _receiver = builder.Build();
        _receiver.Run(ReceiveAsync);
        await _receiver.StartAsync();
        _live = await LiveInstance.CreateAsync();
        _live.Options = _live.Options with { Webhook = new(new($"{_receiver.Urls.Single()}/hook"), "t0ken") };
    }

    public async Task DisposeAsync()
    {
        await _live.DisposeAsync();
        await _receiver.DisposeAsync();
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

        Assert.Equal(texts, _posts.Select(post => $"{post.Body["detail"]}"));
        Assert.Equal(texts.Length, _posts.DistinctBy(post => post.Key).Count());
        var (body, key, authorization) = _posts.First();
        Assert.Equal((key, "Bearer t0ken"), ($"{body["id"]}", authorization));
        Assert.Equal(
            (_live.Name, "CHASE", "pay", $"{_live.Name}: CHASE pay"),
            ($"{body["instance"]}", $"{body["alarm"]}", $"{body["job"]}", $"{body["text"]}"));
        Assert.Equal(texts[0], new AlarmDesk(_live.Database).Find((long)body["number"]!)!.Event.Text);
    }

    [Theory]
    [InlineData(StatusCodes.Status500InternalServerError)]
    [InlineData(StatusCodes.Status302Found)]
    public async Task An_alarm_that_was_not_taken_comes_again_with_its_id_even_from_a_later_scheduler(int refusal)
    {
        _answer = refusal;
        var scheduler = await _live.StartSchedulerAsync();
        await RaiseAsync("first");
        await Eventually.TrueAsync(() => _posts.Count >= 2);
        await scheduler.StopAsync();
        await RaiseAsync("while no scheduler ran");
        var refused = _posts.Count;

        _answer = StatusCodes.Status200OK;
        await _live.StartSchedulerAsync();
        await AllTakenAsync();

        Assert.InRange(_posts.Count, refused + 2, refused + 3);
        Assert.Single(_posts.SkipLast(1).DistinctBy(post => post.Key));
        Assert.Equal(["first", "while no scheduler ran"], _posts.TakeLast(2).Select(post => $"{post.Body["detail"]}"));
    }

    private Task AllTakenAsync() => Eventually.TrueAsync(() => _live.Database.Use(AlarmOutbox.Count) == 0);

    private Task RaiseAsync(params string[] texts) => _live.Ledger.ChangeAsync(change =>
    {
        foreach (var text in texts) change.Processor.Raise(Alarm.Chase, "pay", text);
    });

    /// <summary>Slow enough that both schedulers look while one sends. Where a redirect leads, all is well.</summary>
    private async Task ReceiveAsync(HttpContext context)
    {
        if (context.Request.Path != "/hook") return;
        var (headers, answer) = (context.Request.Headers, _answer);
        var body = await JsonNode.ParseAsync(context.Request.Body);
        _posts.Enqueue(new(body!, $"{headers["Idempotency-Key"]}", $"{headers.Authorization}"));
        await Task.Delay(50);
        context.Response.StatusCode = answer;
        context.Response.Headers.Location = "/elsewhere";
    }

    private sealed record Post(JsonNode Body, string Key, string Authorization);
}
