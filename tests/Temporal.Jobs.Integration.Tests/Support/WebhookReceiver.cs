using System.Collections.Concurrent;
using System.Net;
using System.Text.Json.Nodes;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Temporal.Jobs.Scheduler.Services;

namespace Temporal.Jobs.Integration.Tests.Support;

internal sealed record WebhookPost(JsonNode Body, string Key, string Authorization, int Answer)
{
    public string Detail => $"{Body["detail"]}";
}

/// <summary>A webhook on loopback that records what it is sent.</summary>
internal sealed class WebhookReceiver : IAsyncDisposable
{
    /// <summary>As an answer: close the connection without one.</summary>
    public const int HangUp = 0;

    private readonly WebApplication _server;

    private WebhookReceiver(WebApplication server) => _server = server;

    public ConcurrentQueue<WebhookPost> Posts { get; } = [];

    /// <summary>Gives the HTTP status for an alarm's detail.</summary>
    public Func<string, int> Answer { get; set; } = _ => StatusCodes.Status204NoContent;

    /// <summary>By default slow enough that two schedulers both look while one sends.</summary>
    public TimeSpan Delay { get; set; } = TimeSpan.FromMilliseconds(50);

    public WebhookOptions Options => new(new($"{_server.Urls.Single()}/hook"), "t0ken");

    public List<WebhookPost> Taken => [.. Posts.Where(post => post.Answer is >= 200 and < 300)];

    public static async Task<WebhookReceiver> StartAsync()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(IPAddress.Loopback, 0));
        var receiver = new WebhookReceiver(builder.Build());
        receiver._server.Run(receiver.ReceiveAsync);
        await receiver._server.StartAsync();
        return receiver;
    }

    public async Task<WebhookPost> TakesAsync(string words)
    {
        await Eventually.TrueAsync(() => Taken.Exists(post => post.Detail.Contains(words)), $"the webhook takes '{words}'");
        return Taken.First(post => post.Detail.Contains(words));
    }

    public ValueTask DisposeAsync() => _server.DisposeAsync();

    /// <summary>Where a redirect leads, all is well.</summary>
    private async Task ReceiveAsync(HttpContext context)
    {
        if (context.Request.Path != "/hook") return;
        var headers = context.Request.Headers;
        var body = (await JsonNode.ParseAsync(context.Request.Body))!;
        var answer = Answer($"{body["detail"]}");
        Posts.Enqueue(new(body, $"{headers["Idempotency-Key"]}", $"{headers.Authorization}", answer));
        await Task.Delay(Delay);
        context.Response.Headers.Location = "/elsewhere";
        if (answer == HangUp) context.Abort();
        else context.Response.StatusCode = answer;
    }
}
