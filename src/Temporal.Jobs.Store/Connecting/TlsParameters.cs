using System.Security.Authentication;
using Npgsql;

namespace Temporal.Jobs.Store.Connecting;

/// <summary>The TLS parameters of libpq whose meaning depends on one another.</summary>
internal static class TlsParameters
{
    private static readonly string[] Versions = ["TLSV1", "TLSV1.1", "TLSV1.2", "TLSV1.3"];

    public static void Apply(IReadOnlyDictionary<string, string> parameters, DatabaseAddress address)
    {
        var settings = address.Settings;
        if (settings.RootCertificate == DatabaseAddress.SystemRoots)
        {
            // Anybody can get a certificate from a public authority, so it proves nothing unless its name is checked.
            if (!settings.ShouldSerialize("SSL Mode")) settings.SslMode = SslMode.VerifyFull;
            if (settings.SslMode != SslMode.VerifyFull)
                throw ConnectionText.Mistake("sslrootcert=system needs sslmode=verify-full");
        }

        var (min, max) = (Version("ssl_min_protocol_version"), Version("ssl_max_protocol_version"));
        if (min is null && max is null) return;
        address.TlsVersions = (min ?? 2, max ?? 3) switch
        {
            (3, 3) => SslProtocols.Tls13,
            ( < 3, 2) => SslProtocols.Tls12,
            ( < 3, 3) => SslProtocols.Tls12 | SslProtocols.Tls13,
            _ => throw ConnectionText.Mistake("its ssl_max_protocol_version allows neither TLSv1.2 nor TLSv1.3"),
        };

        int? Version(string name) => !parameters.TryGetValue(name, out var value) ? null
            : Array.IndexOf(Versions, value.ToUpperInvariant()) is >= 0 and var index ? index
            : throw ConnectionText.Mistake($"its {name} is no version such as TLSv1.3");
    }
}
