using System.Net.Security;
using System.Security.Cryptography.X509Certificates;
using MailKit;
using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Activities;

/// <summary>
/// A client that secures its connection as the settings say. It goes on past a recipient who is refused, and adds the address
/// and the server's answer to <paramref name="refusals"/>.
/// </summary>
internal sealed class SmtpConnection(SmtpOptions server, Dictionary<string, SmtpResponse> refusals) : SmtpClient
{
    private const int ImplicitTlsPort = 465;
    private const int TimeoutMilliseconds = 30_000;
    private const string ServerAuthenticationOid = "1.3.6.1.5.5.7.3.1";

    private readonly HashSet<string> _accepted = new(StringComparer.OrdinalIgnoreCase);
    private string? _certificateFault;

    /// <summary>With a user, no setting allows less than verified TLS, since the password must reach only the server.</summary>
    private SecureSocketOptions Security => server.Tls switch
    {
        SmtpTls.Off when server.User is null => SecureSocketOptions.None,
        SmtpTls.Implicit => SecureSocketOptions.SslOnConnect,
        SmtpTls.StartTls => SecureSocketOptions.StartTls,
        _ when server.Port == ImplicitTlsPort => SecureSocketOptions.SslOnConnect,
        _ => server.User is null ? SecureSocketOptions.StartTlsWhenAvailable : SecureSocketOptions.StartTls,
    };

    public async Task OpenAsync(CancellationToken cancel)
    {
        Timeout = TimeoutMilliseconds;
        ServerCertificateValidationCallback = (_, certificate, chain, errors) =>
            (_certificateFault = CertificateFault(certificate as X509Certificate2, chain, errors)) is null;

        // A site's own authority seldom publishes revocations, and an unknown state would count as a fault.
        CheckCertificateRevocation = server is { TrustedCertificates: null, Tls: not SmtpTls.Unverified };
        try
        {
            await ConnectAsync(server.Host, server.Port, Security, cancel);
        }
        catch (SslHandshakeException failure)
        {
            throw new ApplicationFailureException(_certificateFault is null
                ? $"TLS with {server} failed ({failure.GetBaseException().Message}); check SmtpTls and SmtpPort"
                : $"the certificate of {server} {_certificateFault}; set SmtpCaFile to that certificate or to its authority's"
                    + (server.User is null ? ", or SmtpTls=unverified" : ""));
        }
        catch (NotSupportedException)
        {
            throw new ApplicationFailureException(
                $"{server} offers no STARTTLS, which {(server.User is null ? "" : "SmtpUser needs and ")}SmtpTls asks for");
        }

        if (server.User is not null) await AuthenticateAsync(server.User, server.Password ?? "", cancel);
    }

    public async Task SendToAsync(MimeMessage message, List<MailboxAddress> recipients, CancellationToken cancel)
    {
        try
        {
            await SendAsync(message, message.From.Mailboxes.Single(), recipients, cancel);
        }
        catch (ServiceNotAuthenticatedException refusal) when (recipients.Find(IsUnanswered) is { } next)
        {
            // MailKit gives up at this answer, though a relay may want a sign-in only for recipients outside its domain.
            refusals[next.Address] = new(SmtpStatusCode.AuthenticationRequired, refusal.Message);
            throw;
        }

        bool IsUnanswered(MailboxAddress each) => !_accepted.Contains(each.Address) && !refusals.ContainsKey(each.Address);
    }

    protected override void OnRecipientAccepted(MimeMessage message, MailboxAddress mailbox, SmtpResponse response) =>
        _accepted.Add(mailbox.Address);

    protected override void OnRecipientNotAccepted(MimeMessage message, MailboxAddress mailbox, SmtpResponse response)
    {
        // This answer says that the server is hanging up, and nothing about the recipient whose turn it was.
        if (response.StatusCode == SmtpStatusCode.ServiceNotAvailable)
            throw new SmtpCommandException(SmtpErrorCode.UnexpectedStatusCode, response.StatusCode, response.Response);
        refusals[mailbox.Address] = response;
    }

    private static bool IsIssuedBy(X509Certificate2Collection authorities, X509Certificate2 certificate, X509Chain? sent)
    {
        using var chain = new X509Chain();
        chain.ChainPolicy.TrustMode = X509ChainTrustMode.CustomRootTrust;
        chain.ChainPolicy.RevocationMode = X509RevocationMode.NoCheck;
        chain.ChainPolicy.ApplicationPolicy.Add(new(ServerAuthenticationOid));
        chain.ChainPolicy.CustomTrustStore.AddRange(authorities);
        chain.ChainPolicy.ExtraStore.AddRange(sent?.ChainPolicy.ExtraStore ?? []);
        return chain.Build(certificate);
    }

    private string? CertificateFault(X509Certificate2? certificate, X509Chain? chain, SslPolicyErrors errors)
    {
        if (server is { Tls: SmtpTls.Unverified, User: null }) return null;
        if (certificate is null) return "is missing";

        // The very certificate that the site named needs no name check: Debian's is for the host's name, not for localhost.
        var trusted = server.TrustedCertificates;
        if (trusted?.Any(each => each.RawDataMemory.Span.SequenceEqual(certificate.RawDataMemory.Span)) == true) return null;

        if (trusted is not null && !IsIssuedBy(trusted, certificate, chain)) return "has expired, or is not from SmtpCaFile";
        if (trusted is null && errors.HasFlag(SslPolicyErrors.RemoteCertificateChainErrors))
            return $"is not trusted ({chain?.ChainStatus.FirstOrDefault().StatusInformation?.Trim()})";
        return errors.HasFlag(SslPolicyErrors.RemoteCertificateNameMismatch) ? "is for another name than SmtpHost" : null;
    }
}
