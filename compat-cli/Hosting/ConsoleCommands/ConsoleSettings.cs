using System.Globalization;
using System.Net;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Access;
using Temporal.Jobs.WebConsole;

namespace Temporal.Jobs.Cli.Hosting.ConsoleCommands;

/// <summary>What the console's keys in the config file mean. <paramref name="take"/> gives a key's setting, if any.</summary>
internal sealed class ConsoleSettings(Func<string, Setting?> take)
{
    public const string AddressKey = "ConsoleAddress", PortKey = "ConsolePort", UrlKey = "ConsoleUrl";
    public const string HostsKey = "ConsoleHosts", FoldersKey = "ConsoleLogFolders";

    /// <summary>The <paramref name="flags"/> override the config file.</summary>
    public static ConsoleOptions Read(InstanceHome home, params Setting[] flags) =>
        From([.. flags, .. SettingsFile.Read(home.ConfigFile).Settings]).Options(home.Folder);

    public static ConsoleSettings From(IReadOnlyList<Setting> settings) =>
        new(key => settings.FirstOrDefault(each => each.Key.Equals(key, StringComparison.OrdinalIgnoreCase)));

    public static string[] List(Setting? setting) =>
        setting?.Value.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>Relative paths of files start at <paramref name="folder"/>.</summary>
    public ConsoleOptions Options(string folder)
    {
        var folders = Each(FoldersKey, "whole paths", path => path.StartsWith('/') && !path.Split('/').Contains(".."));
        return new()
        {
            Address = Value(AddressKey, "an IP address", text => IPAddress.TryParse(text, out var ip) ? ip : null)
                ?? IPAddress.Loopback,
            Port = Port(),
            Url = Value(UrlKey, "an address without a path, such as https://jobs.example.com", text =>
                Web(text) is { PathAndQuery: "/" } url ? url : null),
            Hosts = Each(
                HostsKey, "names or addresses without ports", host => Uri.CheckHostName(host) != UriHostNameType.Unknown),
            LogFolders = () => folders,
            Certificate = Certificate(folder),
            Oidc = Oidc(),
            TemporalUi = Value("TemporalUi", "an address, such as http://temporal:8080/namespaces/default", Web),
        };
    }

    private static Uri? Web(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out var url) && url.Scheme is "http" or "https" ? url : null;

    private static (string, string)[]? Claims(Setting allow) => allow.Value == "*" ? null
        : List(allow) is [_, ..] claims && claims.All(claim => claim.IndexOf('=', StringComparison.Ordinal) > 0)
            ? [.. claims.Select(claim => claim.Split('=', 2)).Select(pair => (pair[0], pair[1]))]
            : throw allow.Mistake($"must be claims such as groups=operators, or * for every account, not '{allow.Value}'");

    private int Port() => take(PortKey) is not { } port ? 0
        : ushort.TryParse(port.Value, CultureInfo.InvariantCulture, out var number) && number > 0 ? number
        : throw port.Mistake($"must be a number from 1 to {ushort.MaxValue}, not '{port.Value}'");

    private CertificateFiles? Certificate(string folder) => (take("ConsoleCertificateFile"), take("ConsoleKeyFile")) switch
    {
        (null, null) => null,
        (null, var key) => throw key.Mistake("needs ConsoleCertificateFile"),
        var (chain, key) => new(Path.Combine(folder, chain.Value), Path.Combine(folder, (key ?? chain).Value)),
    };

    private OidcOptions? Oidc()
    {
        var (client, secret, allow) = (take("OidcClientId"), take("OidcClientSecret"), take("OidcAllow"));
        var (scopes, claim, host) = (take("OidcScopes"), take("OidcUserClaim"), take("OidcHost"));
        if (take("OidcIssuer") is not { } issuer)
            return (client ?? secret ?? allow ?? scopes ?? claim ?? host) is { } stray
                ? throw stray.Mistake("needs OidcIssuer")
                : null;
        if (Web(issuer.Value) is not ({ Scheme: "https" } or { IsLoopback: true }))
            throw issuer.Mistake($"must be an https address, not '{issuer.Value}'");
        if (client is null || allow is null) throw issuer.Mistake("needs OidcClientId and OidcAllow");
        if (host is not null && new Identity("user", host.Value).ValidationError() is not null)
            throw host.Mistake($"must be a host's name, not '{host.Value}'");
        var options = new OidcOptions(new(issuer.Value), client.Value, Claims(allow));
        return options with
        {
            ClientSecret = secret?.Value,
            Scopes = List(scopes),
            UserClaim = claim?.Value ?? options.UserClaim,
            Host = host?.Value,
        };
    }

    private T? Value<T>(string key, string expected, Func<string, T?> read) where T : class => take(key) is { } setting
        ? read(setting.Value) ?? throw setting.Mistake($"must be {expected}, not '{setting.Value}'")
        : null;

    private string[] Each(string key, string expected, Func<string, bool> isValid)
    {
        var setting = take(key);
        return List(setting).FirstOrDefault(each => !isValid(each)) is { } odd
            ? throw setting!.Mistake($"must be {expected}, not '{odd}'")
            : List(setting);
    }
}
