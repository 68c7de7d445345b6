using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using NodaTime;
using Npgsql;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Audit;

namespace Temporal.Jobs.WebConsole.SignIn;

/// <summary>
/// A browser's session needs both halves. Cookies also go to a host's other ports, and with other sites' requests; the
/// <see cref="Proof"/> stays in the page's own storage, where a script could read it but not the cookie.
/// </summary>
internal sealed record BrowserSession(string Cookie, string Proof)
{
    public string Secret => $"{Cookie}.{Proof}";
}

internal sealed record TokenRecord(string Name, string User, Instant CreatedAt, Instant? ExpiresAt, Instant? UsedAt);

/// <summary>One-time links, browsers' sessions, and scripts' tokens. Secrets are random, so a plain hash protects them.</summary>
internal sealed class Credentials(Database database)
{
    public static readonly TimeSpan LinkLife = TimeSpan.FromMinutes(15), SessionLife = TimeSpan.FromHours(16);

    private const string Link = "Link", Session = "Session", Token = "Token";
    private const string Valid = "hash = $1 and kind = $2 and coalesce(expires_at > now(), true)";

    /// <summary>The code is in the fragment, which no server logs and no preview of a link spends.</summary>
    /// <remarks><paramref name="by"/> is whoever makes it for somebody else.</remarks>
    public string NewLink(Sender sender, string console, string page, string? by = null)
    {
        var code = NewSecret();
        if (by is null) database.Use(Store);
        else Audited(by, $"made a link for {sender.Name}", Store);
        return $"{console.TrimEnd('/')}/#/{page}?code={code}";

        int Store(Sql sql) => Add(sql, code, Link, null, sender, LinkLife);
    }

    /// <summary>Null if the link is unknown, spent or too old.</summary>
    public BrowserSession? Redeem(string code) => database.Use(sql =>
    {
        if (sql.Single($"delete from console_credential where {Valid} returning who, door", SenderIn, Hash(code), Link)
            is not { } sender)
            return null;
        var session = new BrowserSession(NewSecret(), NewSecret());
        Add(sql, session.Secret, Session, null, sender, SessionLife);
        AuditLog.Record(sql, sender.Name, AuditType.Security, null, new AuditLine("console", "signed in"));
        return session;
    });

    public Sender? OfSession(BrowserSession session) => database.Use(
        sql => sql.Single($"select who, door from console_credential where {Valid}", SenderIn, Hash(session.Secret), Session));

    public Sender? OfToken(string token) => database.Use(sql => sql.Single(
        $"""
        with noted as (
            update console_credential set used_at = now() where {Valid} and coalesce(used_at < now() - interval '1 minute', true))
        select who, door from console_credential where {Valid}
        """,
        SenderIn, Hash(token), Token));

    public void End(BrowserSession session) => database.Use(
        sql => sql.Execute("delete from console_credential where hash = $1 and kind = $2", Hash(session.Secret), Session));

    /// <summary>Ends a user's sessions and unused links, and counts them.</summary>
    public int SignOut(string user, string by) => Audited(by, $"signed {user} out", sql => sql.Execute(
        "delete from console_credential where kind <> $1 and $2 in (who, split_part(who, '@', 1))", Token, user));

    /// <summary>Null if the name is taken.</summary>
    public string? AddToken(string name, Sender sender, TimeSpan? life, string by)
    {
        var token = $"tjobs_{NewSecret()}";
        return Audited(by, $"added the token {name} for {sender.Name}", sql => Add(sql, token, Token, name, sender, life)) > 0
            ? token
            : null;
    }

    public bool RevokeToken(string name, string by) =>
        Audited(by, $"revoked the token {name}", sql => sql.Execute("delete from console_credential where name = $1", name)) > 0;

    public List<TokenRecord> Tokens() => database.Use(sql => sql.Query(
        "select name, who, created_at, expires_at, used_at from console_credential where kind = $1 order by name",
        row => new TokenRecord(
            row.GetString(0), row.GetString(1), row.GetInstant(2), row.GetInstantOrNull(3), row.GetInstantOrNull(4)),
        Token));

    private static string NewSecret() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    private static byte[] Hash(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));

    private static Sender SenderIn(NpgsqlDataReader row) => new(row.GetString(0), Enum.Parse<SenderKind>(row.GetString(1)));

    private static int Add(Sql sql, string secret, string kind, string? name, Sender sender, TimeSpan? life)
    {
        // An expired token stays listed, which tells its owner why a script stopped.
        sql.Execute("delete from console_credential where expires_at < now() and kind <> $1", Token);
        return sql.Execute(
            """
            insert into console_credential (hash, kind, name, who, door, expires_at)
            values ($1, $2, $3::text, $4, $5, now() + $6::interval) on conflict do nothing
            """,
            Hash(secret), kind, name, sender.Name, $"{sender.Door}", life);
    }

    private int Audited(string by, string deed, Func<Sql, int> change) => database.Use(sql =>
    {
        using var transaction = sql.Connection.BeginTransaction();
        var count = change(sql);
        if (count > 0) AuditLog.Record(sql, by, AuditType.Security, null, new AuditLine("console", deed));
        transaction.Commit();
        return count;
    });
}
