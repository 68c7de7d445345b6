using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Audit;
using Temporal.Jobs.Store.ConsoleQueries;

namespace Temporal.Jobs.WebConsole.SignIn;

/// <summary>
/// A browser session needs both secrets. The cookie alone is not enough, as browsers also send it to the host's other ports and
/// with other sites' requests. The <see cref="Proof"/> stays in the page's own storage; a script could read it, but not the
/// cookie.
/// </summary>
internal sealed record BrowserSession(string Cookie, string Proof)
{
    public string Secret => $"{Cookie}.{Proof}";
}

/// <summary>One-time links, browsers' sessions, and scripts' tokens. Secrets are random, so a plain hash protects them.</summary>
internal sealed class Credentials(Database database)
{
    public static readonly TimeSpan LinkLifetime = TimeSpan.FromMinutes(15), SessionLifetime = TimeSpan.FromHours(16);

    /// <summary>
    /// Makes a one-time sign-in link. Its code is in the URL's fragment, which servers do not log and link previews do not use
    /// up.
    /// </summary>
    /// <remarks><paramref name="by"/> is whoever makes it for somebody else.</remarks>
    public string NewLink(Sender sender, string console, string page, string? by = null)
    {
        var code = NewSecret();
        if (by is null) database.Use(Store);
        else Audited(by, $"made a link for {sender.Name}", Store);
        return $"{console.TrimEnd('/')}/#/{page}?code={code}";

        int Store(Sql sql) => CredentialTable.Add(sql, Hash(code), CredentialKind.Link, null, sender, LinkLifetime);
    }

    /// <summary>Exchanges a link's code for a session. Returns null if the link is unknown, used or expired.</summary>
    public BrowserSession? Redeem(string code) => database.Use(sql =>
    {
        if (CredentialTable.TakeLink(sql, Hash(code)) is not { } sender) return null;
        var session = new BrowserSession(NewSecret(), NewSecret());
        CredentialTable.Add(sql, Hash(session.Secret), CredentialKind.Session, null, sender, SessionLifetime);
        AuditLog.Record(sql, sender.Name, AuditType.Security, null, new AuditLine("console", "signed in"));
        return session;
    });

    public Sender? OfSession(BrowserSession session) =>
        database.Use(sql => CredentialTable.FindSession(sql, Hash(session.Secret)));

    public Sender? OfToken(string token) => database.Use(sql => CredentialTable.UseToken(sql, Hash(token)));

    public void End(BrowserSession session) => database.Use(sql => CredentialTable.DeleteSession(sql, Hash(session.Secret)));

    /// <summary>Ends a user's sessions and unused links, and counts them.</summary>
    public int SignOut(string user, string by) =>
        Audited(by, $"signed {user} out", sql => CredentialTable.DeleteSessionsAndLinksOf(sql, user));

    /// <summary>Returns the new token, or null if the name is taken.</summary>
    public string? AddToken(string name, Sender sender, TimeSpan? life, string by)
    {
        var token = $"tjobs_{NewSecret()}";
        var added = Audited(
            by, $"added the token {name} for {sender.Name}",
            sql => CredentialTable.Add(sql, Hash(token), CredentialKind.Token, name, sender, life));
        return added > 0 ? token : null;
    }

    public bool RevokeToken(string name, string by) =>
        Audited(by, $"revoked the token {name}", sql => CredentialTable.DeleteToken(sql, name)) > 0;

    public List<TokenRecord> Tokens() => database.Use(CredentialTable.Tokens);

    private static string NewSecret() => Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32));

    private static byte[] Hash(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret));

    private int Audited(string by, string action, Func<Sql, int> change) => database.Use(sql =>
    {
        using var transaction = sql.Connection.BeginTransaction();
        var count = change(sql);
        if (count > 0) AuditLog.Record(sql, by, AuditType.Security, null, new AuditLine("console", action));
        transaction.Commit();
        return count;
    });
}
