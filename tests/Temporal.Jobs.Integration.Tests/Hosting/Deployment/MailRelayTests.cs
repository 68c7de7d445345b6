using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Hosting.Settings;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Integration.Tests.Trust;
using Temporal.Jobs.Scheduler;
using Temporal.Jobs.Scheduler.Activities;
using static Temporal.Jobs.Integration.Tests.Support.LiveInstance;

namespace Temporal.Jobs.Integration.Tests.Hosting.Deployment;

public sealed class MailRelayTests : IDisposable
{
    private const string SignIn = "SmtpUser=me\nSmtpPassword=hunter";

    private readonly ThrowawayHome _home = new("MAIL");

    public MailRelayTests()
    {
        Certificates.WriteTo(_home.Home.Folder);
        using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
        using var own = new CertificateRequest("CN=relay.test", key, HashAlgorithmName.SHA256)
            .CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        File.WriteAllText(PathOf("self.crt"), own.ExportCertificatePem());
        File.WriteAllText(PathOf("self.key"), key.ExportPkcs8PrivateKeyPem());
    }

    [Theory]
    [InlineData("self", "SmtpCaFile=self.crt", "ops tls")]
    [InlineData("self", $"SmtpCaFile=self.crt\n{SignIn}", "ops tls")]
    [InlineData("self", "SmtpTls=unverified", "ops tls")]
    [InlineData("self", "SmtpTls=off", "ops plain")]
    [InlineData("server", $"SmtpCaFile=ca.crt\nSmtpTls=starttls\n{SignIn}", "ops tls")]
    [InlineData("server", "SmtpCaFile=ca.crt\nSmtpTls=implicit", "ops tls")]
    public async Task The_settings_reach_a_relay_that_no_public_authority_vouches_for(
        string certificate, string settings, string delivery)
    {
        await using var relay = Relay(certificate, isImplicit: settings.EndsWith("implicit", StringComparison.Ordinal));

        Assert.Empty(await SendAsync($"SmtpHost=127.0.0.1\nSmtpPort={relay.Port}\n{settings}"));

        Assert.Equal([delivery], relay.Deliveries);
        Assert.Equal(settings.EndsWith(SignIn, StringComparison.Ordinal) ? ["hunter"] : [], relay.Passwords);
    }

    [Theory]
    [InlineData("self", "SmtpHost=127.0.0.1", "is not trusted.*SmtpCaFile.*SmtpTls=unverified")]
    [InlineData("self", $"SmtpHost=127.0.0.1\nSmtpCaFile=ca.crt\n{SignIn}", "is not from SmtpCaFile")]
    [InlineData("server", $"SmtpHost=localhost\nSmtpCaFile=ca.crt\n{SignIn}", "for another name than SmtpHost")]
    [InlineData(null, $"SmtpHost=127.0.0.1\n{SignIn}", "offers no STARTTLS, which SmtpUser")]
    [InlineData(null, "SmtpHost=127.0.0.1\nSmtpTls=starttls", "offers no STARTTLS, which SmtpTls")]
    [InlineData(null, "SmtpHost=127.0.0.1\nSmtpTls=implicit", "check SmtpTls and SmtpPort")]
    public async Task A_relay_that_is_not_verified_gets_neither_mail_nor_password(
        string? certificate, string settings, string cause)
    {
        await using var relay = Relay(certificate);

        var failure = await Record.ExceptionAsync(() => SendAsync($"SmtpPort={relay.Port}\n{settings}"));

        Assert.Matches(cause, failure?.Message);
        Assert.Empty(relay.Deliveries.Concat(relay.Passwords));
    }

    [Theory]
    [InlineData($"SmtpTls=off\n{SignIn}", "only to a verified server")]
    [InlineData($"SmtpTls=unverified\n{SignIn}", "only to a verified server")]
    [InlineData("SmtpTls=off\nSmtpCaFile=ca.crt", "no effect")]
    [InlineData("SmtpTls=yes", "must be auto")]
    [InlineData("SmtpCaFile=missing", "cannot be read")]
    [InlineData("SmtpCaFile=self.key", "holds no certificate")]
    public void Settings_that_cannot_work_stop_the_start(string settings, string cause) =>
        Assert.Contains(cause, Assert.Throws<CommandException>(() => Read($"SmtpHost=localhost\n{settings}")).Message);

    [Theory]
    [InlineData("ops@x.test gone@x.test @@ busy@x.test", "busy plain,ops plain", "^Mail to gone@x.test, @@ was.*550.*no e-mail")]
    [InlineData("ops@x.test far@x.test me@x.test", "me plain,ops plain", "^Mail to far@x.test was not sent: .* 530")]
    [InlineData("ops@x.test gone@x.test late@x.test", "late plain,ops plain", "^Mail to gone@x.test was not sent: .* 550")]
    [InlineData("gone@x.test", "", "^Mail to gone@x.test was not sent: the server answered 550")]
    public async Task Refused_recipients_raise_one_alarm_and_the_others_get_the_mail_once(
        string to, string delivered, string alarm)
    {
        await using var relay = Relay(null);
        await using var live = await CreateAsync();
        live.Options = live.Options with { Smtp = new("127.0.0.1", relay.Port, "tjobs@x.test") };
        await live.StartSchedulerAsync();
        live.StartAgent();
        await live.LoadAsync(
            Command("a", $"send_notification: y\nnotification_alarm_types: ALL\nnotification_emailaddress: {to}"));

        live.Send(EventKind.StartJob, "a");
        await live.IdleAsync();

        Assert.Equal(delivered, string.Join(',', relay.Deliveries.Order()));
        Assert.Equal([Alarm.EventHandlerError], live.Alarms());
        Assert.Matches(
            alarm, live.Database.Use(sql => sql.Single("select text from event where kind = 106", row => row.GetString(0))));
    }

    public void Dispose() => _home.Dispose();

    private string PathOf(string file) => Path.Combine(_home.Home.Folder, file);

    private MailRelay Relay(string? name, bool isImplicit = false) =>
        new(name is null ? null : X509Certificate2.CreateFromPemFile(PathOf($"{name}.crt"), PathOf($"{name}.key")), isImplicit);

    private SmtpOptions? Read(string settings) => InstanceSettings.From(SettingsFile.Parse(settings, _home.Home.ConfigFile)).Smtp;

    private Task<List<RefusedRecipient>> SendAsync(string settings) =>
        new Mailer(Read(settings)).SendAsync(new("job", ["ops@x.test"], "subject", "body"), default);
}
