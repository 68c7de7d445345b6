using System.Globalization;

namespace Temporal.Jobs.Store.Connecting;

/// <summary>Turns libpq's parallel lists <c>host</c>, <c>hostaddr</c> and <c>port</c> into Npgsql's <c>a:1,b:2</c>.</summary>
internal static class HostList
{
    /// <summary>The port is empty if there is none. An IPv6 address loses its brackets.</summary>
    public static (string Host, string Port) Split(string server)
    {
        server = server.Trim();
        var colon = server.LastIndexOf(':');
        var hasPort = server.StartsWith('[') ? colon > server.IndexOf(']') : colon >= 0 && colon == server.IndexOf(':');
        return hasPort ? (server[..colon].Trim('[', ']'), server[(colon + 1)..]) : (server.Trim('[', ']'), "");
    }

    public static void Apply(IReadOnlyDictionary<string, string> parameters, DatabaseAddress address)
    {
        var settings = address.Settings;
        var hosts = Array.ConvertAll(settings.Host!.Split(','), Split);
        var numeric = parameters.GetValueOrDefault("hostaddr")?.Split(',');
        if (numeric is not null && !parameters.ContainsKey("host")) (hosts, numeric) = (Array.ConvertAll(numeric, Split), null);
        var ports = parameters.GetValueOrDefault("port")?.Split(',') ?? [""];
        if ((ports.Length > 1 && ports.Length != hosts.Length) || (numeric is not null && numeric.Length != hosts.Length))
            throw ConnectionText.Mistake("its lists of hosts, addresses and ports differ in length");

        var servers = new List<(string Host, int Port)>();
        foreach (var (index, (name, ownPort)) in hosts.Index())
        {
            var host = Checked(name);
            if (numeric?[index] is { Length: > 0 } target) (address.CertificateNames[target], host) = (host, Checked(target));
            var port = ownPort.Length > 0 ? ownPort : ports[Math.Min(index, ports.Length - 1)];
            servers.Add((host, port.Length > 0 ? PortOf(port) : PortOf($"{settings.Port}")));
        }

        if (servers is [var only]) (settings.Host, settings.Port) = only;
        else settings.Host = string.Join(',', servers.Select(server => $"{Bracketed(server.Host)}:{server.Port}"));
    }

    private static string Bracketed(string host) => host.Contains(':') ? $"[{host}]" : host;

    /// <summary>Refuses text that cannot be a host name. It may be a password, and later errors would show it.</summary>
    private static string Checked(string host) => host switch
    {
        "" => "localhost",
        ['/' or '@', ..] when !host.Contains('=') => host,
        _ when System.Net.IPAddress.TryParse(host, out _) => host,
        _ when host.All(letter => char.IsLetterOrDigit(letter) || letter is '.' or '-' or '_') => host,
        _ => throw ConnectionText.Mistake("its host is no host's name, address or socket folder; check the separators"),
    };

    private static int PortOf(string text) =>
        ushort.TryParse(text, CultureInfo.InvariantCulture, out var port) && port > 0
            ? port
            : throw ConnectionText.Mistake("its port is not a number from 1 to 65535");
}
