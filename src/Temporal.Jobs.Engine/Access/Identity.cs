namespace Temporal.Jobs.Engine.Access;

/// <summary>A user, as <c>user@host</c> or with no host.</summary>
internal sealed record Identity(string User, string? Host = null)
{
    /// <summary>Null where there is no user's name, as for a process whose user id has none.</summary>
    public static Identity? Parse(string? text) => text?.Split('@', 2) switch
    {
        [{ Length: > 0 } user, { Length: > 0 } host] => new(user, host),
        [{ Length: > 0 } user, ..] => new(user),
        _ => null,
    };

    /// <summary>Whether this names that user. With no host it names the user on every machine.</summary>
    public bool Covers(Identity? other) => other is not null && User == other.User && Admits(other.Host);

    /// <summary>A machine's short name also matches its full one.</summary>
    public bool Admits(string? host) => Host is null || (host is not null && (Shortens(Host, host) || Shortens(host, Host)));

    public override string ToString() => Host is null ? User : $"{User}@{Host}";

    private static bool Shortens(string name, string full) => name.Equals(full, StringComparison.OrdinalIgnoreCase)
        || name.Equals(full.Split('.')[0], StringComparison.OrdinalIgnoreCase);
}
