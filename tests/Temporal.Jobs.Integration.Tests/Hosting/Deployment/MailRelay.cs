using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Security.Cryptography.X509Certificates;
using SmtpServer;
using SmtpServer.Authentication;
using SmtpServer.ComponentModel;
using SmtpServer.Mail;
using SmtpServer.Protocol;
using SmtpServer.Storage;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.Hosting.Deployment;

/// <summary>
/// A mail server on loopback. It refuses the user <c>gone</c>, wants a sign-in for <c>far</c>, and puts <c>busy</c> off once.
/// After a refusal it ends the session at <c>late</c>. It would take a password in the clear.
/// </summary>
internal sealed class MailRelay : IMessageStore, IMailboxFilter, IUserAuthenticator, IAsyncDisposable
{
    private readonly RunningWorker _server;
    private int _busyAsked;

    public MailRelay(X509Certificate2? certificate = null, bool isImplicit = false)
    {
        var services = new ServiceProvider();
        services.Add((IMessageStore)this);
        services.Add((IMailboxFilter)this);
        services.Add((IUserAuthenticator)this);
        var options = new SmtpServerOptionsBuilder().ServerName("localhost").Endpoint(endpoint =>
        {
            endpoint.Endpoint(new IPEndPoint(IPAddress.Loopback, Port)).IsSecure(isImplicit).AllowUnsecureAuthentication();
            if (certificate is not null) endpoint.Certificate(certificate);
        }).Build();
        var (server, stopping) = (new SmtpServer.SmtpServer(options, services), new CancellationTokenSource());
        var listening = server.StartAsync(stopping.Token);
        _server = new(async stop =>
        {
            using (stopping)
            await using (stop.Register(stopping.Cancel))
                await listening;
        });
    }

    public int Port { get; } = PgBouncer.FreePort();

    /// <summary>Each recipient of each mail, with <c>tls</c> or <c>plain</c>.</summary>
    public ConcurrentQueue<string> Deliveries { get; } = new();

    public ConcurrentQueue<string> Passwords { get; } = new();

    public Task<SmtpResponse> SaveAsync(
        ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer,
        CancellationToken cancellationToken)
    {
        foreach (var to in transaction.To) Deliveries.Enqueue($"{to.User} {(context.Pipe.IsSecure ? "tls" : "plain")}");
        return Task.FromResult(SmtpResponse.Ok);
    }

    public Task<bool> CanAcceptFromAsync(ISessionContext context, IMailbox from, int size, CancellationToken cancellationToken) =>
        Task.FromResult(true);

    public Task<bool> CanDeliverToAsync(
        ISessionContext context, IMailbox to, IMailbox from, CancellationToken cancellationToken)
    {
        if (to.User == "gone") context.Properties["refused"] = true;
        SmtpResponse? refusal = to.User switch
        {
            "busy" when Interlocked.Increment(ref _busyAsked) == 1 => new(SmtpReplyCode.Unavailable, "greylisted"),
            "late" when context.Properties.ContainsKey("refused") => new(SmtpReplyCode.ServiceUnavailable, "too many errors"),
            "far" => SmtpResponse.AuthenticationRequired,
            _ => null,
        };
        return refusal is null ? Task.FromResult(to.User != "gone") : throw new SmtpResponseException(refusal);
    }

    public Task<bool> AuthenticateAsync(
        ISessionContext context, string user, string password, CancellationToken cancellationToken)
    {
        Passwords.Enqueue(password);
        return Task.FromResult(true);
    }

    public async ValueTask DisposeAsync() => await _server.StopAsync();
}
