using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>Loopback ports that a home keeps from one start to the next, for as long as nobody else takes them.</summary>
internal static class Ports
{
    private const int Attempts = 5;

    public static int? Kept(InstanceHome home, string service) =>
        ushort.TryParse(PrivateFile.ReadOrNull(PortFile(home, service)), CultureInfo.InvariantCulture, out var port) && port > 0
            ? port
            : null;

    public static int Choose(InstanceHome home, string service)
    {
        if (Kept(home, service) is { } kept && IsFree(kept))
            return kept;

        // Below the range that outgoing connections draw from, where a port would seldom stay free.
        var port = Enumerable.Range(0, 1000).Select(_ => Random.Shared.Next(20000, 32000)).FirstOrDefault(IsFree);
        if (port == 0)
            throw new CommandException($"no port on 127.0.0.1 is free for {service}");

        PrivateFile.Write(PortFile(home, service), port.ToString(CultureInfo.InvariantCulture));
        return port;
    }

    /// <summary>Starts a service on its port, and again on another if someone took that one in the meantime.</summary>
    public static async Task<T> ListenAsync<T>(InstanceHome home, string service, Func<int, Task<T>> start)
    {
        for (var attempt = 1; ; attempt++)
        {
            var port = Choose(home, service);
            try
            {
                return await start(port);
            }
            catch (Exception failure) when (failure is CommandException or IOException && attempt < Attempts)
            {
                if (IsFree(port))
                    throw;
            }
        }
    }

    private static string PortFile(InstanceHome home, string service) => home.RunFile($"{service}.port");

    private static bool IsFree(int port)
    {
        try
        {
            using var listener = new TcpListener(IPAddress.Loopback, port);
            listener.Start();
            return true;
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
