using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Prometheus;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Hosting.Metrics;

/// <summary>Serves a worker's health and metrics. It needs no sign-in, so it reveals no job name and no address.</summary>
internal static class MetricsServer
{
    /// <summary>Null without an address. Disposing of it stops it.</summary>
    public static async Task<IAsyncDisposable?> StartAsync(IPEndPoint? address, Func<WorkerReport> report) =>
        address is null ? null : await ListenAsync(address, report());

    private static async Task<IAsyncDisposable> ListenAsync(IPEndPoint address, WorkerReport report)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(server => server.Listen(address));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, NoSignals>();
        var app = builder.Build();
        var (health, metrics) = (Shared(report.ReadinessAsync), Shared(report.MetricsAsync));
        string[] methods = [HttpMethods.Get, HttpMethods.Head];
        app.MapMethods("/healthz", methods, context => context.Response.WriteAsync("ok\n"));
        app.MapMethods("/readyz", methods, async context =>
        {
            var (isReady, text) = await health();
            if (!isReady) context.Response.StatusCode = StatusCodes.Status503ServiceUnavailable;
            await context.Response.WriteAsync(text);
        });
        app.MapMethods("/metrics", methods, async context =>
        {
            context.Response.ContentType = PrometheusConstants.TextContentTypeWithVersionAndEncoding;
            await context.Response.Body.WriteAsync(await metrics());
        });

        try
        {
            await app.StartAsync();
            return app;
        }
        catch (Exception failure) when (failure is IOException or SocketException)
        {
            await app.DisposeAsync();
            throw new CommandException($"cannot serve metrics at {address}: {failure.GetBaseException().Message}");
        }
    }

    /// <summary>Concurrent requests share one read, so that a flood of them takes one database connection.</summary>
    private static Func<Task<T>> Shared<T>(Func<Task<T>> read)
    {
        var sync = new Lock();
        Task<T>? reading = null;
        return () =>
        {
            lock (sync) return reading = reading is { IsCompleted: false } ? reading : Task.Run(read);
        };
    }

    /// <summary>Replaces the default lifetime, so that the command decides what a signal does.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
