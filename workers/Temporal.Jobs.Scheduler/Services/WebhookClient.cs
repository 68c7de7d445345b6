using System.Net.Mime;
using System.Text;
using Serilog;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;

namespace Temporal.Jobs.Scheduler.Services;

internal sealed record WebhookOptions(Uri Url, string? Token = null)
{
    /// <summary>Keeps the token out of logs, and the path, which is often a secret too.</summary>
    public override string ToString() => Url.Authority;
}

/// <summary>Posts single alarms to the webhook.</summary>
internal sealed class WebhookClient(WebhookOptions options, ILogger log) : IDisposable
{
    // A redirect would turn the POST into a GET, whose success would lose the alarm.
    private readonly HttpClient _http = new(new SocketsHttpHandler
    {
        AllowAutoRedirect = false,
        UseProxy = !options.Url.IsLoopback,
        PooledConnectionLifetime = TimeSpan.FromMinutes(1),
    })
    { Timeout = TimeSpan.FromSeconds(15) };

    /// <summary>Returns why the alarm was not taken, or null.</summary>
    public async Task<string?> PostAsync(WebhookMessage message, CancellationToken stop)
    {
        var failure = await SendAsync(message, stop);
        if (failure is not null)
        {
            log.Warning(
                "The webhook at {Host:l} has not taken the alarm {Id:l}, which will be sent again: {Cause:l}",
                options.ToString(), message.Id, failure);
        }
        return failure;
    }

    public void Dispose() => _http.Dispose();

    private async Task<string?> SendAsync(WebhookMessage message, CancellationToken stop)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, options.Url);
        request.Content = new StringContent(Json.Write(message), Encoding.UTF8, MediaTypeNames.Application.Json);
        request.Headers.Add("Idempotency-Key", message.Id);
        if (options.Token is { } token) request.Headers.Authorization = new("Bearer", token);
        try
        {
            using var response = await _http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stop);
            return response.IsSuccessStatusCode ? null : $"it answered {(int)response.StatusCode}";
        }
        catch (HttpRequestException error)
        {
            return Json.Storable(error.GetBaseException().Message);
        }
        catch (TaskCanceledException error) when (error.InnerException is TimeoutException)
        {
            return "it gave no answer in time";
        }
    }
}
