using Npgsql;

namespace Temporal.Jobs.Store.Connecting;

/// <summary>
/// Splits a <c>postgresql://</c> URL into libpq's parameters. <see cref="Uri"/> cannot do this: libpq allows an empty host, a
/// socket's folder, and a list of hosts.
/// </summary>
internal static class LibpqUrl
{
    public static bool IsUrl(string text) => text.Split("://") is ["postgres" or "postgresql", _, ..];

    public static Dictionary<string, string> Read(string url)
    {
        var rest = url.Split("://", 2)[1];
        var loginEnd = LoginEnd(rest);
        var (user, password) = Cut(rest[..Math.Max(0, loginEnd)], ':');
        (rest, var query) = Cut(rest[(loginEnd + 1)..], '?');
        var (hosts, database) = Cut(rest, '/');

        // The slash is probably inside a password, whose two halves would be printed as a port and a database.
        if (database.Contains('@') && (password.Length > 0 || hosts.Contains(':')))
            throw ConnectionText.Mistake("it has an @ after a /; in a password or a name, write / as %2F and @ as %40");

        var parameters = new Dictionary<string, string>();
        var servers = Array.ConvertAll(hosts.Split(','), HostList.Split);
        Set("host", string.Join(',', servers.Select(server => server.Host)));
        if (servers.Any(server => server.Port.Length > 0)) Set("port", string.Join(',', servers.Select(server => server.Port)));
        Set("user", user);
        Set("password", password);
        Set("dbname", database);

        string? previous = null;
        foreach (var pair in query.Split('&', StringSplitOptions.RemoveEmptyEntries))
        {
            var (name, value) = Cut(pair, '=');
            name = Uri.UnescapeDataString(name);
            if ((name, value) == ("ssl", "true")) (name, value) = ("sslmode", "require");
            if (!IsParameter(name))
                throw LibpqParameters.Unknown(pair.Contains('=') && !query.Contains('@') ? name : "", previous);
            Set(previous = name, value);
        }
        return parameters;

        void Set(string name, string escaped)
        {
            var value = Uri.UnescapeDataString(escaped);
            if (value.Contains('\0')) throw ConnectionText.Mistake("it holds a NUL character");
            if (value.Length > 0) parameters[name] = value;
        }
    }

    /// <summary>The index of the @ that ends the user and password, or -1. A password may hold an unescaped @ or ?.</summary>
    private static int LoginEnd(string rest)
    {
        var authority = Cut(rest, '/').Before;
        var (beforeQuery, query) = Cut(authority, '?');
        return (query.Contains('=') && IsParameter(Cut(query, '=').Before) ? beforeQuery : authority).LastIndexOf('@');
    }

    /// <summary>A URL may also carry Npgsql's keywords, such as those for the size of its pool.</summary>
    private static bool IsParameter(string name) =>
        LibpqParameters.IsKnown(name) || new NpgsqlConnectionStringBuilder().ContainsKey(Uri.UnescapeDataString(name));

    private static (string Before, string After) Cut(string text, char separator) =>
        text.Split(separator, 2) is [var before, var after] ? (before, after) : (text, "");
}
