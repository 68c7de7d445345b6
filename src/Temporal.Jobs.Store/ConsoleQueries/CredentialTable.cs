using NodaTime;
using Npgsql;
using Temporal.Jobs.Engine.Access;

namespace Temporal.Jobs.Store.ConsoleQueries;

/// <summary>The names are stored.</summary>
internal enum CredentialKind { Link, Session, Token }

internal sealed record TokenRecord(string Name, string User, Instant CreatedAt, Instant? ExpiresAt, Instant? UsedAt);

/// <summary>The console's one-time links, browser sessions and tokens. Each is stored under the hash of its secret.</summary>
internal static class CredentialTable
{
    private const string Link = nameof(CredentialKind.Link);
    private const string Session = nameof(CredentialKind.Session);
    private const string Token = nameof(CredentialKind.Token);
    private const string Valid = "hash = $1 and kind = $2 and coalesce(expires_at > now(), true)";

    /// <summary>Returns 0 if the name is taken. It also deletes the links and sessions that have expired.</summary>
    public static int Add(Sql sql, byte[] hash, CredentialKind kind, string? name, Sender sender, TimeSpan? lifetime)
    {
        // An expired token stays listed, which tells its owner why a script stopped.
        sql.Execute("delete from console_credential where expires_at < now() and kind <> $1", Token);
        return sql.Execute(
            """
            insert into console_credential (hash, kind, name, who, door, expires_at)
            values ($1, $2, $3::text, $4, $5, now() + $6::interval) on conflict do nothing
            """,
            hash, $"{kind}", name, sender.Name, $"{sender.Door}", lifetime);
    }

    /// <summary>Deletes a link and returns its user, or null if it is unknown or has expired.</summary>
    public static Sender? TakeLink(Sql sql, byte[] hash) =>
        sql.Single($"delete from console_credential where {Valid} returning who, door", ReadSender, hash, Link);

    public static Sender? FindSession(Sql sql, byte[] hash) =>
        sql.Single($"select who, door from console_credential where {Valid}", ReadSender, hash, Session);

    /// <summary>Returns a valid token's user, and records the time of use at most once a minute.</summary>
    public static Sender? UseToken(Sql sql, byte[] hash) => sql.Single(
        $"""
        with noted as (
            update console_credential set used_at = now() where {Valid} and coalesce(used_at < now() - interval '1 minute', true))
        select who, door from console_credential where {Valid}
        """,
        ReadSender, hash, Token);

    public static int DeleteSession(Sql sql, byte[] hash) =>
        sql.Execute("delete from console_credential where hash = $1 and kind = $2", hash, Session);

    public static int DeleteSessionsAndLinksOf(Sql sql, string user) =>
        sql.Execute("delete from console_credential where kind <> $1 and $2 in (who, split_part(who, '@', 1))", Token, user);

    public static int DeleteToken(Sql sql, string name) => sql.Execute("delete from console_credential where name = $1", name);

    public static List<TokenRecord> Tokens(Sql sql) => sql.Query(
        "select name, who, created_at, expires_at, used_at from console_credential where kind = $1 order by name",
        row => new TokenRecord(
            row.GetString(0), row.GetString(1), row.GetInstant(2), row.GetInstantOrNull(3), row.GetInstantOrNull(4)),
        Token);

    private static Sender ReadSender(NpgsqlDataReader row) => new(row.GetString(0), Enum.Parse<SenderKind>(row.GetString(1)));
}
