using System.Net;
using System.Security.Cryptography.X509Certificates;
using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Serilog;
using Temporal.Jobs.Store;
using Temporal.Jobs.WebConsole.Aews;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.Jobs;
using Temporal.Jobs.WebConsole.SignIn;
using Temporalio.Client;

namespace Temporal.Jobs.WebConsole;

/// <summary>Serves the console's pages and API. All its state is in the database, so several can serve one instance.</summary>
internal sealed class ConsoleServer(WebApplication app, Uri address) : IAsyncDisposable
{
    private const int MaxRequestBytes = 4 << 20;

    private static readonly TimeSpan StopGrace = TimeSpan.FromSeconds(1);

    /// <summary>Where this machine reaches it.</summary>
    public Uri Address => address;

    /// <summary>Only logs need <paramref name="temporal"/>. A port in use throws an <see cref="IOException"/>.</summary>
    public static async Task<ConsoleServer> StartAsync(
        Database database, ConsoleOptions options, Func<CancellationToken, Task<ITemporalClient>> temporal, ILogger log,
        CancellationToken cancel)
    {
        // The empty builder reads no settings file or environment variable, and has no log provider.
        var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => Listen(kestrel, options));
        if (options.Certificate is not null) builder.WebHost.UseKestrelHttpsConfiguration();
        builder.Services.AddSingleton<IHostLifetime, NoSignals>()
            .AddSingleton(database).AddSingleton(options).AddSingleton(log).AddSingleton(new Credentials(database))
            .AddSingleton(_ => new AgentConnection(database, temporal))
            .AddRateLimiter(limits => limits.GlobalLimiter = PartitionedRateLimiter.Create<HttpContext, string>(PartitionOf));
        Api.AddTo(builder.Services);
        if (options.Oidc is { } oidc) Oidc.AddTo(builder.Services, oidc, database, log);

        var app = builder.Build();
        try
        {
            app.Use(new Problems(log).CatchAsync).Use(new Guards(options).CheckAsync).Use(Assets.ServeAsync).UseRateLimiter();
            if (options.Oidc is not null) app.UseAuthentication();
            app.UseRouting().Use(User.RequireAsync);
            Api.Map(app);
            await app.StartAsync(cancel);
            return new(app, Reachable(new(app.Urls.First()), options.Address));
        }
        catch
        {
            await app.DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        using var grace = new CancellationTokenSource(StopGrace);
        await app.StopAsync(grace.Token);
        await app.DisposeAsync();
    }

    /// <summary>
    /// Limits concurrent requests, since each may hold a database connection that schedulers need more. Requests that can be
    /// slow, waiting for an anonymous client's body or for an agent, have queues of their own. So do those of AEWS, where a
    /// list has no limit, and there an event does not wait behind lists.
    /// </summary>
    private static RateLimitPartition<string> PartitionOf(HttpContext context)
    {
        var (partition, permits) = context.Request.Path.Value!.ToLowerInvariant().TrimEnd('/').Split('/') switch
        {
            [_, "healthz" or "readyz"] => ("health", 4),
            [_, "api", _, "session" or "sign-in", ..] => ("sign-in", 8),
            [_, "api", _, "jobs", _, "log", ..] => ("logs", 8),
            [_, "aews", ..] => AewsPath.Of(context.Request)?.Segments is [var first, ..]
                && first.StartsWith("event", StringComparison.OrdinalIgnoreCase) ? ("aews-events", 4) : ("aews", 4),
            _ => ("others", 16),
        };
        return RateLimitPartition.GetConcurrencyLimiter(partition, _ => new() { PermitLimit = permits, QueueLimit = 1000 });
    }

    private static void Listen(KestrelServerOptions kestrel, ConsoleOptions options)
    {
        kestrel.AddServerHeader = false;
        kestrel.Limits.MaxRequestBodySize = MaxRequestBytes;
        kestrel.Listen(options.Address, options.Port, listener =>
        {
            if (options.Certificate is not { } files) return;
            var chain = new X509Certificate2Collection();
            chain.ImportFromPemFile(files.Chain);
            listener.UseHttps(
                X509Certificate2.CreateFromPemFile(files.Chain, files.Key), tls => tls.ServerCertificateChain = chain);
        });
    }

    private static Uri Reachable(Uri bound, IPAddress address) =>
        address.Equals(IPAddress.Any) || address.Equals(IPAddress.IPv6Any)
            ? new UriBuilder(bound) { Host = $"{IPAddress.Loopback}" }.Uri
            : bound;

    /// <summary>The default lifetime would take Ctrl+C and SIGTERM from the hosting program.</summary>
    private sealed class NoSignals : IHostLifetime
    {
        Task IHostLifetime.WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        Task IHostLifetime.StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
