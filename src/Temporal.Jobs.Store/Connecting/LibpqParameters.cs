using System.Globalization;
using Npgsql;

namespace Temporal.Jobs.Store.Connecting;

/// <summary>
/// What each connection parameter of libpq 18 means here. Of those that Npgsql lacks, one that only tunes the connection is
/// ignored, and one that protects it is refused.
/// </summary>
internal static class LibpqParameters
{
    /// <summary>
    /// Linux's default keep-alive time, in seconds. Npgsql accepts a keep-alive interval only with a time.
    /// </summary>
    private const int KeepaliveIdle = 7200;

    private const int MaxNpgsqlTimeout = 1024;

    private static readonly Dictionary<string, string> NpgsqlKeywords = new()
    {
        ["host"] = "Host",
        ["user"] = "Username",
        ["password"] = "Password",
        ["passfile"] = "Passfile",
        ["dbname"] = "Database",
        ["options"] = "Options",
        ["application_name"] = "Application Name",
        ["channel_binding"] = "Channel Binding",
        ["gssencmode"] = "GSS Encryption Mode",
        ["krbsrvname"] = "Kerberos Service Name",
        ["sslnegotiation"] = "SSL Negotiation",
        ["sslcert"] = "SSL Certificate",
        ["sslkey"] = "SSL Key",
        ["sslpassword"] = "SSL Password",
        ["sslrootcert"] = "Root Certificate",
        ["target_session_attrs"] = "Target Session Attributes",
    };

    /// <summary>Read by <see cref="Set"/>, <see cref="HostList"/>, <see cref="TlsParameters"/> or ServiceFile.</summary>
    private static readonly string[] Converted =
    [
        "port", "hostaddr", "service", "connect_timeout", "fallback_application_name", "keepalives", "keepalives_idle",
        "keepalives_interval", "load_balance_hosts", "sslmode", "requiressl", "ssl_min_protocol_version",
        "ssl_max_protocol_version", "require_auth",
    ];

    private static readonly string[] Ignored =
    [
        "client_encoding", "keepalives_count", "tcp_user_timeout", "sslcompression", "sslsni", "sslkeylogfile", "gsslib",
        "gssdelegation", "max_protocol_version",
    ];

    /// <summary>The unsupported parameters, each with the values that are accepted because they ask for nothing.</summary>
    private static readonly Dictionary<string, string[]> Refused = new()
    {
        ["replication"] = ["0", "false", "off", "no"],
        ["sslcertmode"] = ["allow"],
        ["min_protocol_version"] = ["3.0"],
        ["sslcrl"] = [],
        ["sslcrldir"] = [],
        ["requirepeer"] = [],
        ["scram_client_key"] = [],
        ["scram_server_key"] = [],
        ["oauth_issuer"] = [],
        ["oauth_client_id"] = [],
        ["oauth_client_secret"] = [],
        ["oauth_scope"] = [],
    };

    public static bool IsKnown(string name) =>
        NpgsqlKeywords.ContainsKey(name) || Converted.Contains(name) || Ignored.Contains(name) || Refused.ContainsKey(name);

    /// <summary>A parameter that follows a password may be the rest of that password, so the error does not name it.</summary>
    public static StoreException Unknown(string name, string? previous)
    {
        var followsSecret = previous is not null && (Refused.ContainsKey(previous)
            || previous.EndsWith("password", StringComparison.OrdinalIgnoreCase) || !IsKnown(previous));
        return ConnectionText.Mistake(
            !followsSecret && name.Length > 0 && name.All(letter => char.IsAsciiLetter(letter) || letter == '_')
                ? $"{name} is not a connection parameter"
                : $"{(previous is null ? "its first parameter" : $"what follows {previous}")} is no known keyword=value;"
                    + " quote a value that has blanks, or in a URL percent-encode it");
    }

    public static void Apply(Dictionary<string, string> parameters, NpgsqlConnectionStringBuilder settings)
    {
        foreach (var (name, value) in parameters) Set(settings, name, value);
        if (parameters.GetValueOrDefault("keepalives") == "0") settings.TcpKeepAliveTime = settings.TcpKeepAliveInterval = 0;
        if (settings is { TcpKeepAliveInterval: > 0, TcpKeepAliveTime: 0 }) settings.TcpKeepAliveTime = KeepaliveIdle;
    }

    public static void Set(NpgsqlConnectionStringBuilder settings, string name, string value)
    {
        if (Refused.TryGetValue(name, out var harmless) && !harmless.Contains(value))
            throw ConnectionText.Mistake($"{name} is not supported");
        try
        {
            switch (name)
            {
                case "port" when !value.Contains(','): settings.Port = Number(); break;
                case "connect_timeout": settings.Timeout = Math.Clamp(Number(), 0, MaxNpgsqlTimeout); break;
                case "fallback_application_name": settings.ApplicationName ??= value; break;
                case "keepalives": settings.TcpKeepAlive = Number() != 0; break;
                case "keepalives_idle": settings.TcpKeepAliveTime = Math.Clamp(Number(), 0, short.MaxValue); break;
                case "keepalives_interval": settings.TcpKeepAliveInterval = Math.Clamp(Number(), 0, short.MaxValue); break;
                case "load_balance_hosts" when value is "random" or "disable":
                    settings.LoadBalanceHosts = value == "random";
                    break;
                case "load_balance_hosts": throw new FormatException();
                case "sslmode": settings["SSL Mode"] = value.Replace("-", "", StringComparison.Ordinal); break;
                case "requiressl" when Number() == 1 && settings.SslMode < SslMode.Require:
                    settings.SslMode = SslMode.Require;
                    break;
                case "require_auth": settings.RequireAuth = AuthenticationMethods(value); break;
                case var _ when NpgsqlKeywords.TryGetValue(name, out var keyword): settings[keyword] = value; break;
                case var _ when !IsKnown(name): settings[name] = value; break;
            }
        }
        catch (Exception error) when (error is ArgumentException or FormatException or OverflowException)
        {
            throw ConnectionText.Mistake($"its {name} has a value that {name} cannot take");
        }

        int Number() => int.Parse(value, CultureInfo.InvariantCulture);
    }

    /// <summary>Npgsql has the same authentication methods as libpq, but spells them differently.</summary>
    private static string AuthenticationMethods(string list) => list
        .Replace("scram-sha-256", "ScramSHA256", StringComparison.Ordinal)
        .Replace("password", "Password", StringComparison.Ordinal)
        .Replace("md5", "MD5", StringComparison.Ordinal)
        .Replace("gss", "GSS", StringComparison.Ordinal)
        .Replace("sspi", "SSPI", StringComparison.Ordinal)
        .Replace("none", "None", StringComparison.Ordinal);
}
