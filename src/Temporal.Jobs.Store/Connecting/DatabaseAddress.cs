using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;
using Npgsql;

namespace Temporal.Jobs.Store.Connecting;

/// <summary>Npgsql's settings for a database, and those of libpq for which Npgsql has no keyword.</summary>
internal sealed class DatabaseAddress(NpgsqlConnectionStringBuilder settings, IReadOnlyDictionary<string, string>? given)
{
    /// <summary>The value that selects the machine's own root certificates in place of a file.</summary>
    public const string SystemRoots = "system";

    public NpgsqlConnectionStringBuilder Settings => settings;

    /// <summary>The libpq parameters as they were given; null for an Npgsql connection string.</summary>
    public IReadOnlyDictionary<string, string>? Parameters => given;

    /// <summary>For each <c>hostaddr</c>, the <c>host</c> that the server's certificate must name.</summary>
    public Dictionary<string, string> CertificateNames { get; private init; } = [];

    /// <summary><see cref="SslProtocols.None"/> leaves the choice to the system.</summary>
    public SslProtocols TlsVersions { get; set; }

    public DatabaseAddress With(Action<NpgsqlConnectionStringBuilder> adjust)
    {
        var copy = new NpgsqlConnectionStringBuilder(settings.ConnectionString);
        adjust(copy);
        return new(copy, given) { CertificateNames = CertificateNames, TlsVersions = TlsVersions };
    }

    /// <summary><paramref name="initialize"/> runs once on each physical connection.</summary>
    public NpgsqlDataSource CreateSource(Action<NpgsqlConnection> initialize)
    {
        var builder = new NpgsqlDataSourceBuilder(settings.ConnectionString);
        var own = builder.ConnectionStringBuilder;

        // Npgsql would write UTF-8 whatever PGCLIENTENCODING has told the server to expect.
        own.ClientEncoding = "UTF8";
        own.Remove("Encoding");
        if (!own.ShouldSerialize("GSS Encryption Mode")) own.GssEncryptionMode = GssEncryptionMode.Disable;

        // Npgsql refuses this setting with a single host, so ServerSession checks it then.
        if (!own.Host!.Contains(',')) own.TargetSessionAttributes = null;
        if (own.RootCertificate == SystemRoots)
        {
            own.RootCertificate = null;
            if (own.SslMode == SslMode.VerifyFull) builder.UseRootCertificatesCallback(MachineRoots);
        }
        if (CertificateNames.Count > 0 || TlsVersions != SslProtocols.None)
        {
            builder.UseSslClientAuthenticationOptionsCallback(tls =>
            {
                tls.TargetHost = CertificateNames.GetValueOrDefault(tls.TargetHost!.Trim('[', ']'), tls.TargetHost);
                tls.EnabledSslProtocols = TlsVersions;
            });
        }

        // Only built-in types are used, and loading the rest would cost every short command a query.
        builder.ConfigureTypeLoading(loading => loading.EnableTypeLoading(false));
        builder.UsePhysicalConnectionInitializer(initialize, connection => Task.Run(() => initialize(connection)));
        try
        {
            return builder.Build();
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            // These errors are about conflicting settings, and quote no value.
            throw ConnectionText.Mistake(error.Message);
        }
    }

    /// <summary>The address, without secrets.</summary>
    public override string ToString() => settings.Host!.Contains(',')
        ? $"{settings.Host}/{settings.Database}"
        : $"{settings.Host}:{settings.Port}/{settings.Database}";

    private static X509Certificate2Collection MachineRoots()
    {
        using var store = new X509Store(StoreName.Root, StoreLocation.LocalMachine, OpenFlags.ReadOnly);
        return store.Certificates;
    }
}
