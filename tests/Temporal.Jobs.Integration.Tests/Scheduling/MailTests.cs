using System.Buffers;
using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;
using MimeKit;
using SmtpServer;
using SmtpServer.ComponentModel;
using SmtpServer.Protocol;
using SmtpServer.Storage;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Scheduling;

public sealed class MailTests
{
    private const string OnFailure =
        "send_notification: F\nnotification_emailaddress: ops@example.com\nnotification_msg: \"Call payroll\"";

    [Fact]
    public async Task A_failure_is_mailed_by_SMTP_and_a_success_is_not()
    {
        var (port, mailbox, services) = (FreePort(), new Mailbox(), new ServiceProvider());
        services.Add(mailbox);
        var endpoint = new SmtpServerOptionsBuilder().ServerName("localhost")
            .Endpoint(builder => builder.Endpoint(new IPEndPoint(IPAddress.Loopback, port))).Build();
        var smtp = new RunningWorker(stop => new SmtpServer.SmtpServer(endpoint, services).StartAsync(stop));
        await using var live = await CreateAsync();
        live.Options = live.Options with { Smtp = new("127.0.0.1", port, "tjobs@example.com") };
        await live.StartSchedulerAsync();
        live.StartAgent();
        await live.LoadAsync(Command("good", OnFailure) + Command("bad", OnFailure, "exit 9"));

        live.Send(EventKind.StartJob, "good");
        live.Send(EventKind.StartJob, "bad");
        await live.IdleAsync();
        await smtp.StopAsync();

        var mail = Assert.Single(mailbox.Messages);
        Assert.Equal(("ops@example.com", $"{live.Name}: bad FAILURE"), (mail.To.ToString(), mail.Subject));
        Assert.StartsWith("Call payroll", mail.TextBody, StringComparison.Ordinal);
        Assert.Contains("Exit code: 9", mail.TextBody, StringComparison.Ordinal);
    }

    [Fact]
    public async Task Mail_that_cannot_be_sent_raises_an_alarm()
    {
        await using var live = await StartAsync(
            Command("bad", $"{OnFailure}\nnotification_alarm_types: ALL\nalarm_if_fail: 0", "exit 9"));

        live.Send(EventKind.StartJob, "bad");
        await live.IdleAsync();

        Assert.Equal([Alarm.EventHandlerError], live.Alarms());
        Assert.Equal(1, live.Count("event where text like '%SmtpHost%'"));
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }

    private sealed class Mailbox : MessageStore
    {
        public ConcurrentQueue<MimeMessage> Messages { get; } = new();

        public override async Task<SmtpResponse> SaveAsync(
            ISessionContext context, IMessageTransaction transaction, ReadOnlySequence<byte> buffer,
            CancellationToken cancellationToken)
        {
            Messages.Enqueue(await MimeMessage.LoadAsync(new MemoryStream(buffer.ToArray()), cancellationToken));
            return SmtpResponse.Ok;
        }
    }
}
