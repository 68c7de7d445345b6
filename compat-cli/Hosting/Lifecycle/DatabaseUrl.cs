using Npgsql;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Connecting;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

/// <summary>Formats a database's address as the URL that psql takes.</summary>
internal static class DatabaseUrl
{
    public static string From(string database)
    {
        var address = ConnectionText.Read(database);
        if (address.Parameters is not { } given || !given.Keys.All(LibpqParameters.IsKnown))
            return Join(FromNpgsql(address.Settings));

        // libpq would end the password at its first @.
        var text = database.Trim();
        return LibpqUrl.IsUrl(text) && text.Count(letter => letter == '@') <= 1
            ? text
            : Join([.. given.Select(parameter => (parameter.Key, (string?)parameter.Value))]);
    }

    /// <summary>Uses query parameters, since they can hold a socket's folder or a list of hosts as they are.</summary>
    private static string Join((string Name, string? Value)[] parameters)
    {
        var database = Array.Find(parameters, each => each.Name == "dbname").Value ?? "";
        var query = parameters.Where(each => each is { Name: not "dbname", Value: not null })
            .Select(each => $"{each.Name}={Uri.EscapeDataString(each.Value!)}");
        return $"postgresql:///{Uri.EscapeDataString(database)}?{string.Join('&', query)}";
    }

    private static (string Name, string? Value)[] FromNpgsql(NpgsqlConnectionStringBuilder settings)
    {
        var servers = Array.ConvertAll(settings.Host!.Split(','), HostList.Split);
        return
        [
            ("dbname", settings.Database),
            ("host", string.Join(',', servers.Select(server => server.Host))),
            ("port", string.Join(',', servers.Select(server => server.Port.Length > 0 ? server.Port : $"{settings.Port}"))),
            ("user", settings.Username), ("password", settings.Password), ("passfile", settings.Passfile),
            ("sslmode", Mode(settings.SslMode)), ("sslrootcert", settings.RootCertificate),
            ("sslcert", settings.SslCertificate), ("sslkey", settings.SslKey), ("sslpassword", settings.SslPassword),
            ("channel_binding", settings.ChannelBinding == ChannelBinding.Require ? "require" : null),
            ("gssencmode", settings.GssEncryptionMode == GssEncryptionMode.Require ? "require" : null),

            // libpq has no prefer-primary, and without any preference a command might write to a standby.
            ("target_session_attrs", settings.TargetSessionAttributes is "prefer-primary" ? "primary"
                : settings.TargetSessionAttributes),
        ];
    }

    private static string? Mode(SslMode mode) => mode switch
    {
        SslMode.Prefer => null,
        SslMode.VerifyCA => "verify-ca",
        SslMode.VerifyFull => "verify-full",
        _ => mode.ToString().ToLowerInvariant(),
    };
}
