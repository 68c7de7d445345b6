using System.Net;
using System.Net.Mail;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Scheduler;

namespace Temporal.Jobs.Cli.Hosting.Settings;

/// <summary>The config file's <c>Smtp*</c> keys.</summary>
internal static class MailSettings
{
    private static readonly string[] OtherKeys = ["SmtpPort", "SmtpFrom", "SmtpUser", "SmtpPassword", "SmtpTls", "SmtpCaFile"];

    public static SmtpOptions? Read(SettingsReader given)
    {
        if (given.Take("SmtpHost") is not { } host)
        {
            var stray = OtherKeys.Select(given.Take).FirstOrDefault(setting => setting is not null);
            return stray is null ? null : throw stray.Mistake("needs SmtpHost");
        }

        if (Uri.CheckHostName(host.Value) == UriHostNameType.Unknown)
            throw host.Mistake($"must be a host's name or address, without a port, not '{host.Value}'");

        var (from, user, password) = (given.Take("SmtpFrom"), given.Take("SmtpUser"), given.Take("SmtpPassword"));
        if (from is not null && !MailAddress.TryCreate(from.Value, out _))
            throw from.Mistake($"must be a mail address, not '{from.Value}'");
        if (user is null != password is null)
            throw (user ?? password)!.Mistake($"needs {(user is null ? "SmtpUser" : "SmtpPassword")}");

        var (tls, authorities) = (given.Take("SmtpTls"), given.Take("SmtpCaFile"));
        var mode = tls is null ? SmtpTls.Auto : Mode(tls);
        if (mode is SmtpTls.Off or SmtpTls.Unverified && (password ?? authorities) is { } conflicting)
        {
            throw tls!.Mistake(conflicting == password
                ? $"cannot be {tls.Value} with SmtpPassword, which goes only to a verified server; use SmtpCaFile"
                : $"cannot be {tls.Value} with SmtpCaFile, which would have no effect");
        }

        var port = given.Number("SmtpPort", 25, min: 1, max: ushort.MaxValue);
        return new(host.Value, port, from?.Value ?? $"tjobs@{Dns.GetHostName()}")
        {
            User = user?.Value,
            Password = password?.Value,
            Tls = mode,
            TrustedCertificates = authorities is null ? null : Certificates(authorities),
        };
    }

    private static SmtpTls Mode(Setting tls) => tls.Value.ToLowerInvariant() switch
    {
        "auto" => SmtpTls.Auto,
        "starttls" => SmtpTls.StartTls,
        "implicit" => SmtpTls.Implicit,
        "unverified" => SmtpTls.Unverified,
        "off" => SmtpTls.Off,
        _ => throw tls.Mistake($"must be auto, starttls, implicit, unverified or off, not '{tls.Value}'"),
    };

    /// <summary>A relative path starts at the config file's folder.</summary>
    private static X509Certificate2Collection Certificates(Setting file)
    {
        var certificates = new X509Certificate2Collection();
        try
        {
            certificates.ImportFromPemFile(Path.Combine(Path.GetDirectoryName(file.Place) ?? "", file.Value));
        }
        catch (Exception error)
            when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw file.Mistake($"cannot be read: {error.Message}");
        }

        return certificates.Count > 0 ? certificates : throw file.Mistake("holds no certificate in PEM form");
    }
}
