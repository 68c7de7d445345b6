using MailKit;
using MailKit.Net.Smtp;
using MimeKit;
using Temporal.Jobs.Engine.Orders;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Activities;

/// <summary>A recipient, as the job names it, who did not get a mail.</summary>
internal sealed record RefusedRecipient(string Recipient, string Cause, bool IsTemporary);

/// <summary>Sends the mail that notification attributes ask for.</summary>
internal sealed class Mailer(SmtpOptions? server)
{
    private const int MaxAnswerLength = 200;

    /// <summary>Sends to every recipient that the server takes, and returns the others.</summary>
    public async Task<List<RefusedRecipient>> SendAsync(MailOrder order, CancellationToken cancel)
    {
        if (server is null)
            throw new ApplicationFailureException("the setting SmtpHost names no mail server", nonRetryable: true);

        using var message = Compose(order, server.From);
        var refusals = await DeliverAsync(server, message, cancel);
        return [.. order.To.Select(Refusal).OfType<RefusedRecipient>()];

        RefusedRecipient? Refusal(string recipient) =>
            Address(recipient) is not { } mailbox ? new(recipient, "it is no e-mail address", IsTemporary: false)
            : refusals.GetValueOrDefault(mailbox.Address) is { } answer
                ? new(recipient, $"the server answered {(int)answer.StatusCode} {OneLine(answer.Response)}",
                    IsTemporary: (int)answer.StatusCode < 500)
                : null;
    }

    /// <summary>Leaves out recipients that are malformed.</summary>
    public static MimeMessage Compose(MailOrder order, string from) => new(
        [Address(from) ?? throw new ApplicationFailureException($"SmtpFrom, {from}, is no e-mail address", nonRetryable: true)],
        [.. order.To.Select(Address).OfType<MailboxAddress>()], order.Subject,
        new TextPart(order.IsHtml ? "html" : "plain") { Text = order.Body });

    /// <summary>Returns the server's answer for each address that it refused.</summary>
    private static async Task<Dictionary<string, SmtpResponse>> DeliverAsync(
        SmtpOptions server, MimeMessage message, CancellationToken cancel)
    {
        var refusals = new Dictionary<string, SmtpResponse>(StringComparer.OrdinalIgnoreCase);
        while (message.To.Mailboxes.Where(each => !refusals.ContainsKey(each.Address)).ToList() is [_, ..] recipients)
        {
            var refusedBefore = refusals.Count;
            using var connection = new SmtpConnection(server, refusals);
            await connection.OpenAsync(cancel);
            try
            {
                await connection.SendToAsync(message, recipients, cancel);
            }
            catch (Exception error) when (refusals.Count > refusedBefore
                && error is SmtpCommandException or SmtpProtocolException or ServiceNotAuthenticatedException or IOException)
            {
                // A server may hang up over refused recipients, as Postfix does after 20. The others get a new connection.
                continue;
            }

            // The mail has gone, and a failure here would have it sent again.
            await connection.DisconnectAsync(quit: true, cancel).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            break;
        }
        return refusals;
    }

    private static MailboxAddress? Address(string text) =>
        MailboxAddress.TryParse(text, out var mailbox) && mailbox.Address.Length > 0 && !mailbox.Address.Any(char.IsControl)
            ? mailbox
            : null;

    private static string OneLine(string answer) =>
        string.Concat(answer.EnumerateRunes().Take(MaxAnswerLength).Select(each => each.Value < ' ' ? " " : $"{each}"));
}
