using System.Security.Cryptography.X509Certificates;

namespace Temporal.Jobs.Scheduler;

/// <summary>The values of the setting <c>SmtpTls</c>.</summary>
internal enum SmtpTls
{
    /// <summary>TLS from the start on port 465; elsewhere STARTTLS, which only a sign-in makes mandatory.</summary>
    Auto,

    StartTls,

    /// <summary>TLS from the start, on any port.</summary>
    Implicit,

    /// <summary>As <see cref="Auto"/>, but any certificate will do.</summary>
    Unverified,

    Off,
}

internal sealed record SmtpOptions(string Host, int Port, string From)
{
    public string? User { get; init; }
    public string? Password { get; init; }
    public SmtpTls Tls { get; init; }

    /// <summary>Authorities, or the server's own certificate, to trust in place of the machine's authorities.</summary>
    public X509Certificate2Collection? TrustedCertificates { get; init; }

    /// <summary>Keeps the password out of logs.</summary>
    public override string ToString() => $"{Host}:{Port}";
}
