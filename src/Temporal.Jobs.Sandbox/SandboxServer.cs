using System.Net;
using Grpc.AspNetCore.Server.Model;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Temporal.Jobs.Sandbox.Rpc;

namespace Temporal.Jobs.Sandbox;

/// <summary>A small in-memory Temporal Service on loopback, for tests and for machines that have no real one.</summary>
internal sealed class SandboxServer : IAsyncDisposable
{
    private static readonly TimeSpan StopGrace = TimeSpan.FromMilliseconds(500);

    private readonly WebApplication _host;
    private readonly StateLock _stateLock;
    private int _disposed;

    private SandboxServer(WebApplication host, StateLock stateLock)
    {
        _host = host;
        _stateLock = stateLock;
        Address = new Uri(host.Urls.Single()).Authority;
    }

    /// <summary>The address for Temporal clients, as <c>127.0.0.1:port</c>.</summary>
    public string Address { get; }

    /// <summary>Starts an empty server. Port 0 takes a free port; a port in use throws <see cref="IOException"/>.</summary>
    public static async Task<SandboxServer> StartAsync(int port = 0, CancellationToken ct = default)
    {
        // The empty builder reads no settings file or environment variable, and has no log provider.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel =>
        {
            kestrel.Listen(IPAddress.Loopback, port, listener => listener.Protocols = HttpProtocols.Http2);
            kestrel.Limits.Http2.MaxStreamsPerConnection = 10_000;
            kestrel.Limits.MaxRequestBodySize = null;
            kestrel.Limits.MinRequestBodyDataRate = null;
            kestrel.Limits.MinResponseDataRate = null;
        });
        builder.Services.AddSingleton<IHostLifetime, SignalFreeLifetime>();
        builder.Services.AddSingleton<StateLock>().AddSingleton<Frontend>()
            .AddSingleton<IServiceMethodProvider<Frontend>, Routes>();
        builder.Services.AddGrpc(grpc =>
        {
            // Binder enforces the request limit instead, with the message from which the SDK knows not to retry.
            grpc.MaxReceiveMessageSize = 32 * Limits.RequestBytes;
            grpc.EnableDetailedErrors = true;
        });

        var host = builder.Build();
        try
        {
            host.MapGrpcService<Frontend>();
            await host.StartAsync(ct);
            return new SandboxServer(host, host.Services.GetRequiredService<StateLock>());
        }
        catch
        {
            await host.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (Interlocked.Exchange(ref _disposed, 1) == 1)
            return;

        _stateLock.Dispose();
        using var grace = new CancellationTokenSource(StopGrace);
        await _host.StopAsync(grace.Token);
        await _host.DisposeAsync();
    }

    /// <summary>Replaces the default lifetime, which would take Ctrl+C and SIGTERM from the hosting program.</summary>
    private sealed class SignalFreeLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
