namespace Temporal.Jobs.Engine.Access;

/// <summary>A user, as <c>user@host</c> or with no host.</summary>
internal sealed record Identity(string User, string? Host = null)
{
    public const string NameRule = "1 to 63 letters, digits and the signs _ . -";

    /// <summary>Null where there is no user's name, as for a process whose user id has none.</summary>
    public static Identity? Parse(string? text) => text?.Split('@', 2) switch
    {
        [{ Length: > 0 } user, { Length: > 0 } host] => new(user, host),
        [{ Length: > 0 } user, ..] => new(user),
        _ => null,
    };

    public static bool IsName(string text) =>
        text.Length is > 0 and < 64 && text.All(letter => char.IsAsciiLetterOrDigit(letter) || letter is '_' or '.' or '-');

    /// <summary>Why it cannot be given rights, or null.</summary>
    public string? ValidationError() => IsName(User) && (Host is null || IsName(Host))
        ? null
        : "a user is written user or user@host, with letters, digits and the signs _ . -";

    /// <summary>Whether this identity matches the other. With no host it matches the user on every machine.</summary>
    public bool Covers(Identity? other) => other is not null && User == other.User && MatchesHost(other.Host);

    /// <summary>Whether the host matches. A machine's short name also matches its fully qualified one.</summary>
    public bool MatchesHost(string? host) => Host is null || (host is not null && (IsNameOf(Host, host) || IsNameOf(host, Host)));

    public override string ToString() => Host is null ? User : $"{User}@{Host}";

    private static bool IsNameOf(string name, string full) => name.Equals(full, StringComparison.OrdinalIgnoreCase)
        || name.Equals(full.Split('.')[0], StringComparison.OrdinalIgnoreCase);
}
