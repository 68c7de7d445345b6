using Npgsql;

namespace Temporal.Jobs.Store;

/// <summary>Reads a database's address, given as a libpq URL or as an Npgsql connection string.</summary>
internal static class ConnectionText
{
    private static readonly Dictionary<string, string> KeywordOfParameter = new()
    {
        ["user"] = "Username",
        ["dbname"] = "Database",
        ["sslmode"] = "SSL Mode",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["connect_timeout"] = "Timeout",
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    /// <summary>The variables of libpq that Npgsql does not read by itself.</summary>
    private static readonly (string Variable, string Keyword)[] Fallbacks =
        [("PGHOST", "Host"), ("PGPORT", "Port"), ("PGDATABASE", "Database"), ("PGSSLMODE", "SSL Mode")];

    public static NpgsqlConnectionStringBuilder Parse(string text)
    {
        try
        {
            var schemeEnd = text.IndexOf("://", StringComparison.Ordinal);
            var settings = schemeEnd > 0 && text[..schemeEnd] is "postgres" or "postgresql"
                ? FromUrl(text[(schemeEnd + 3)..])
                : new(text);
            foreach (var (variable, keyword) in Fallbacks)
            {
                if (!settings.ShouldSerialize(keyword) && Environment.GetEnvironmentVariable(variable) is { Length: > 0 } value)
                    settings[keyword] = variable == "PGSSLMODE" ? value.Replace("-", "", StringComparison.Ordinal) : value;
            }
            settings.Host ??= "localhost";
            return settings;
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException)
        {
            // The text may hold a password, so it is not repeated.
            throw new StoreException(
                "the database's address is neither a postgresql:// URL nor a connection string with known keys", error);
        }
    }

    /// <summary><see cref="Uri"/> cannot do this: libpq allows an empty host, a socket's folder, and a list of hosts.</summary>
    private static NpgsqlConnectionStringBuilder FromUrl(string rest)
    {
        var settings = new NpgsqlConnectionStringBuilder();
        (rest, var query) = Cut(rest, '?');
        var (authority, database) = Cut(rest, '/');
        var hostStart = authority.LastIndexOf('@') + 1;
        var (user, password) = Cut(authority[..Math.Max(0, hostStart - 1)], ':');
        var host = authority[hostStart..];
        var portStart = host.LastIndexOf(':');
        if (portStart > host.LastIndexOf(']') && !host.Contains(','))
        {
            Set("port", host[(portStart + 1)..]);
            host = host[..portStart].Trim('[', ']');
        }

        Set("host", host);
        Set("user", user);
        Set("password", password);
        Set("dbname", database);
        foreach (var pair in query.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var (name, value) = Cut(pair, '=');
            Set(name, name == "sslmode" ? value.Replace("-", "", StringComparison.Ordinal) : value);
        }
        return settings;

        void Set(string parameter, string value)
        {
            if (value.Length > 0)
                settings[KeywordOfParameter.GetValueOrDefault(parameter, parameter)] = Uri.UnescapeDataString(value);
        }
    }

    private static (string Before, string After) Cut(string text, char separator) =>
        text.Split(separator, 2) is [var before, var after] ? (before, after) : (text, "");
}
