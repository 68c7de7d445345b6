using System.Globalization;
using System.Net.Mime;
using System.Text;
using Serilog;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Scheduler;

internal sealed record WebhookOptions(Uri Url, string? Token = null)
{
    /// <summary>Keeps the token out of logs, and the path, which is often a secret too.</summary>
    public override string ToString() => Url.Authority;
}

/// <summary>Posts each alarm, in order, until the receiver has taken it.</summary>
internal sealed class AlarmWebhook(Database database, WebhookOptions options, ILogger log)
{
    /// <summary>Listening instead would wake it at every step.</summary>
    private static readonly TimeSpan Look = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LongestPause = TimeSpan.FromMinutes(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(15);

    private readonly AlarmOutbox _outbox = new(database);

    /// <summary>No alarm that is raised after this has returned its task is missed.</summary>
    public Task RunAsync(CancellationToken stop)
    {
        _outbox.Open();
        return Persistence.KeepAtAsync("read the alarms for the webhook", () => SendAllAsync(stop), log, stop);
    }

    private async Task SendAllAsync(CancellationToken stop)
    {
        // A redirect would turn the POST into a GET, whose success would lose the alarm.
        using var handler = new SocketsHttpHandler
        {
            AllowAutoRedirect = false,
            UseProxy = !options.Url.IsLoopback,
            PooledConnectionLifetime = LongestPause,
        };
        using var http = new HttpClient(handler) { Timeout = Patience };
        var pause = Look;
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            try
            {
                var sent = await _outbox.SendNextAsync(alarm => PostAsync(http, alarm, stop));
                pause = Look;
                if (!sent) await Task.Delay(Look, stop);
            }
            catch (Exception error)
                when (error is HttpRequestException or TaskCanceledException { InnerException: TimeoutException })
            {
                log.Warning(
                    "The webhook at {Host:l} has not taken an alarm, which is sent again in {Seconds} s: {Cause:l}",
                    options.ToString(), pause.TotalSeconds,
                    error is HttpRequestException ? error.GetBaseException().Message : "it gave no answer in time");
                await Task.Delay(pause, stop);
                pause = 2 * pause < LongestPause ? 2 * pause : LongestPause;
            }
        }
    }

    private async Task PostAsync(HttpClient http, RecordedEvent recorded, CancellationToken stop)
    {
        // A restore gives positions out again, so the time is part of the id.
        var (line, name) = (recorded.Line, recorded.Line.Alarm?.Word() ?? EventKind.Alarm.Word());
        var id = string.Create(
            CultureInfo.InvariantCulture,
            $"{database.Instance}-{recorded.Position}-{recorded.ProcessedAt.ToUnixTimeMilliseconds()}");
        var body = Json.Write(new
        {
            Id = id,
            database.Instance,
            Number = recorded.Position,
            Time = line.At,
            Alarm = name,
            line.Job,
            Run = line.Job is null ? (long?)null : line.Run,
            line.Machine,
            Detail = line.Text,
            Text = $"{database.Instance}: {name} {line.Job}".TrimEnd(),
        });

        using var request = new HttpRequestMessage(HttpMethod.Post, options.Url);
        request.Content = new StringContent(body, Encoding.UTF8, MediaTypeNames.Application.Json);
        request.Headers.Add("Idempotency-Key", id);
        if (options.Token is { } token) request.Headers.Authorization = new("Bearer", token);
        using var response = await http.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, stop);
        if (!response.IsSuccessStatusCode) throw new HttpRequestException($"it answered {(int)response.StatusCode}");
    }
}
