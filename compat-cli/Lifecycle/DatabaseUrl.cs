using System.Globalization;
using Npgsql;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Lifecycle;

/// <summary>Words a database's address as the URL that psql takes.</summary>
internal static class DatabaseUrl
{
    public static string From(string database)
    {
        if (database.Split("://") is ["postgres" or "postgresql", _, ..])
            return database;

        // Parameters, since they can hold a socket's folder or a list of hosts as they are.
        var settings = ConnectionText.Parse(database);
        var (host, port) = settings.Host?.Split(':') is [var name, var number] && !name.Contains(',', StringComparison.Ordinal)
            ? (name, number)
            : (settings.Host, settings.Port.ToString(CultureInfo.InvariantCulture));
        (string Name, string? Value)[] parameters =
        [
            ("host", host), ("port", port), ("user", settings.Username), ("password", settings.Password),
            ("passfile", settings.Passfile), ("sslmode", Mode(settings.SslMode)), ("sslrootcert", settings.RootCertificate),
            ("sslcert", settings.SslCertificate), ("sslkey", settings.SslKey), ("sslpassword", settings.SslPassword),
        ];
        var query = parameters.Where(each => each.Value is not null)
            .Select(each => $"{each.Name}={Uri.EscapeDataString(each.Value!)}");
        return $"postgresql:///{Uri.EscapeDataString(settings.Database ?? "")}?{string.Join('&', query)}";
    }

    private static string? Mode(SslMode mode) => mode switch
    {
        SslMode.Prefer => null,
        SslMode.VerifyCA => "verify-ca",
        SslMode.VerifyFull => "verify-full",
        _ => mode.ToString().ToLowerInvariant(),
    };
}
