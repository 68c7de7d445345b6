using Npgsql;
using Temporal.Jobs.Store.Connecting;

namespace Temporal.Jobs.Store;

/// <summary>
/// Reads a database's address: a libpq URL, libpq's <c>keyword=value</c> pairs, or an Npgsql connection string. Any part of a
/// malformed address may be a password, so errors quote no value, and carry no inner exception that might.
/// </summary>
internal static class ConnectionText
{
    /// <summary>The variables of libpq that Npgsql does not read by itself, or not with all of libpq's values.</summary>
    private static readonly (string Variable, string Parameter, string Keyword)[] Fallbacks =
    [
        ("PGHOST", "host", "Host"), ("PGPORT", "port", "Port"), ("PGDATABASE", "dbname", "Database"),
        ("PGSSLMODE", "sslmode", "SSL Mode"), ("PGSSLROOTCERT", "sslrootcert", "Root Certificate"),
    ];

    private static readonly string[] PasswordWords = ["password", "passwd", "pwd", "psw"];

    public static NpgsqlConnectionStringBuilder Parse(string text) => Read(text).Settings;

    public static DatabaseAddress Read(string text)
    {
        var given = LibpqParametersOf(text.Trim());
        var settings = given is null ? FromNpgsql(text) : new();
        var parameters = new Dictionary<string, string>(given ?? []);
        if (parameters.Remove("service", out var service))
            foreach (var (name, value) in ServiceFile.Read(service)) parameters.TryAdd(name, value);
        LibpqParameters.Apply(parameters, settings);

        foreach (var (variable, parameter, keyword) in Fallbacks)
        {
            if (settings.ShouldSerialize(keyword) || Environment.GetEnvironmentVariable(variable) is not { Length: > 0 } value)
                continue;

            // PGSSLROOTCERT=system is meant for the user's other servers if this address asks for no verification.
            var isUnused = parameter == "sslrootcert" && settings.ShouldSerialize("SSL Mode")
                && settings.SslMode < SslMode.VerifyCA;
            if (!isUnused) LibpqParameters.Set(settings, parameter, value);
        }

        settings.Host ??= "localhost";
        var address = new DatabaseAddress(settings, given);
        HostList.Apply(parameters, address);
        TlsParameters.Apply(parameters, address);
        RefuseStrayPassword(settings);
        return address;
    }

    /// <summary>After a wrong separator the password becomes part of another value, which we or the server would print.</summary>
    public static void RefuseStrayPassword(NpgsqlConnectionStringBuilder settings)
    {
        foreach (var keyword in settings.Keys)
        {
            if (keyword is not ("Password" or "SSL Password") && settings[keyword] is string value && HasPassword(value))
                throw Mistake($"its {keyword} runs on into a password or a URL; check the separators and quotes");
        }
    }

    /// <summary>Hides text that an error would quote if it may hold a password, as a misplaced address does.</summary>
    public static string Hidden(string text) => HasPassword(text) ? "(text that may hold a password)" : text;

    public static StoreException Mistake(string cause) => new($"the database's address is wrong: {cause}");

    /// <summary>Null for an Npgsql connection string.</summary>
    private static Dictionary<string, string>? LibpqParametersOf(string text)
    {
        if (text.Contains('\0')) throw Mistake("it holds a NUL character");
        if (LibpqUrl.IsUrl(text)) return LibpqUrl.Read(text);

        // Npgsql ends a value at a semicolon and libpq at a blank, and a password may hold either. The first pair decides.
        var beforeSemicolon = text.Split(';')[0];
        var names = beforeSemicolon.Split('=')[..^1]
            .Select(part => part.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries).LastOrDefault() ?? "").ToList();
        if (!LibpqParameters.IsKnown(text.Split('=')[0].Trim())) return null;
        return beforeSemicolon == text || names.Skip(1).Any(LibpqParameters.IsKnown) || TryNpgsql(text) is null
            ? LibpqPairs.Read(text)
            : null;
    }

    private static NpgsqlConnectionStringBuilder FromNpgsql(string text) => TryNpgsql(text) ?? throw new StoreException(
        "the database's address is neither a postgresql:// URL nor a connection string with known keys"
        + " (host=db dbname=tjobs, or Host=db;Database=tjobs)");

    private static NpgsqlConnectionStringBuilder? TryNpgsql(string text)
    {
        try
        {
            return new(text);
        }
        catch (Exception error) when (error is ArgumentException or FormatException or KeyNotFoundException or OverflowException)
        {
            return null;
        }
    }

    private static bool HasPassword(string value) =>
        value.Contains("://", StringComparison.Ordinal)
        || value.Split('=')[..^1].Any(part =>
            PasswordWords.Any(word => part.TrimEnd().EndsWith(word, StringComparison.OrdinalIgnoreCase)));
}
