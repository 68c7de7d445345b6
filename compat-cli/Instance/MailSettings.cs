using System.Net;
using System.Net.Mail;
using Temporal.Jobs.Scheduler;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>The config file's <c>Smtp*</c> keys.</summary>
internal static class MailSettings
{
    public static SmtpOptions? Read(SettingsReader given)
    {
        if (given.Take("SmtpHost") is not { } host)
        {
            var stray = given.Take("SmtpPort") ?? given.Take("SmtpFrom") ?? given.Take("SmtpUser") ?? given.Take("SmtpPassword");
            return stray is null ? null : throw stray.Mistake("needs SmtpHost");
        }

        if (Uri.CheckHostName(host.Value) == UriHostNameType.Unknown)
            throw host.Mistake($"must be a host's name or address, without a port, not '{host.Value}'");

        var (from, user, password) = (given.Take("SmtpFrom"), given.Take("SmtpUser"), given.Take("SmtpPassword"));
        if (from is not null && !MailAddress.TryCreate(from.Value, out _))
            throw from.Mistake($"must be a mail address, not '{from.Value}'");
        if (user is null != password is null)
            throw (user ?? password)!.Mistake($"needs {(user is null ? "SmtpUser" : "SmtpPassword")}");

        var port = given.Number("SmtpPort", 25, least: 1, most: ushort.MaxValue);
        return new(host.Value, port, from?.Value ?? $"tjobs@{Dns.GetHostName()}")
        {
            User = user?.Value,
            Password = password?.Value,
        };
    }
}
