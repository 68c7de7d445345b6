using MailKit.Net.Smtp;
using MailKit.Security;
using MimeKit;
using Temporal.Jobs.Engine.Orders;
using Temporalio.Activities;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler;

/// <summary>Sends the mail that notification attributes ask for.</summary>
internal sealed class Mailer(SmtpOptions? server)
{
    private const int ImplicitTlsPort = 465;

    public async Task SendAsync(MailOrder order)
    {
        if (server is null)
            throw new ApplicationFailureException("the setting SmtpHost names no mail server", nonRetryable: true);
        using var message = Compose(order, server.From);

        // A password never travels in the clear.
        var security = server.Port == ImplicitTlsPort ? SecureSocketOptions.SslOnConnect
            : server.User is null ? SecureSocketOptions.StartTlsWhenAvailable
            : SecureSocketOptions.StartTls;
        var cancel = ActivityExecutionContext.Current.CancellationToken;
        using var client = new SmtpClient { Timeout = 30_000 };
        await client.ConnectAsync(server.Host, server.Port, security, cancel);
        if (server.User is not null) await client.AuthenticateAsync(server.User, server.Password ?? "", cancel);
        await client.SendAsync(message, cancel);
        await client.DisconnectAsync(quit: true, cancel);
    }

    public static MimeMessage Compose(MailOrder order, string from) => new(
        [Address(from)], [.. order.To.Select(Address)], order.Subject, new TextPart("plain") { Text = order.Body });

    private static MailboxAddress Address(string text) => MailboxAddress.TryParse(text, out var address)
        ? address
        : throw new ApplicationFailureException($"{text} is no e-mail address", nonRetryable: true);
}
