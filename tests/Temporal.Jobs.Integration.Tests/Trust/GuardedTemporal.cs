using System.Net;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Temporal.Jobs.Sandbox;

namespace Temporal.Jobs.Integration.Tests.Trust;

/// <summary>A Sandbox behind a loopback proxy that wants TLS, the client's certificate and an API key.</summary>
internal sealed class GuardedTemporal(SandboxServer sandbox, WebApplication proxy, HttpClient onward) : IAsyncDisposable
{
    public string Address => new Uri(proxy.Urls.Single()).Authority;

    public string UnguardedAddress => sandbox.Address;

    public static async Task<GuardedTemporal> StartAsync(string certificates, string apiKey)
    {
        var sandbox = await SandboxServer.StartAsync();
        var onward = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        onward.BaseAddress = new($"http://{sandbox.Address}");
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseKestrelHttpsConfiguration().ConfigureKestrel(kestrel => kestrel.Listen(
            IPAddress.Loopback, 0, listener => listener.UseHttps(new HttpsConnectionAdapterOptions
            {
                ServerCertificate =
                    X509Certificate2.CreateFromPemFile($"{certificates}/server.crt", $"{certificates}/server.key"),
                ClientCertificateMode = ClientCertificateMode.RequireCertificate,
                ClientCertificateValidation = (certificate, _, _) => certificate.Subject == "CN=client",
            })));
        var proxy = builder.Build();
        proxy.Run(context =>
            context.Request.Headers.Authorization == $"Bearer {apiKey}" ? PassAsync(context, onward) : Refuse(context));
        await proxy.StartAsync();
        return new(sandbox, proxy, onward);
    }

    public async ValueTask DisposeAsync()
    {
        await sandbox.DisposeAsync();
        await proxy.DisposeAsync();
        onward.Dispose();
    }

    private static Task Refuse(HttpContext context)
    {
        context.Response.ContentType = "application/grpc";
        (context.Response.Headers["grpc-status"], context.Response.Headers["grpc-message"]) = ("16", "unknown API key");
        return Task.CompletedTask;
    }

    private static async Task PassAsync(HttpContext context, HttpClient onward)
    {
        using var request = new HttpRequestMessage(HttpMethod.Post, context.Request.Path.Value)
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = new StreamContent(context.Request.Body) { Headers = { ContentType = new("application/grpc") } },
        };
        if (context.Request.Headers["grpc-timeout"] is [var timeout]) request.Headers.Add("grpc-timeout", timeout);
        if (context.Request.Headers["grpc-encoding"] is [var encoding]) request.Headers.Add("grpc-encoding", encoding);
        using var answer = await onward.SendAsync(request, context.RequestAborted);
        context.Response.ContentType = "application/grpc";
        foreach (var (name, values) in answer.Headers) context.Response.Headers[name] = values.ToArray();
        foreach (var (name, values) in answer.TrailingHeaders) context.Response.AppendTrailer(name, values.ToArray());
        await answer.Content.CopyToAsync(context.Response.Body);
    }
}
