using System.Collections.Concurrent;
using System.Net;
using System.Net.Sockets;

namespace Temporal.Jobs.Integration.Tests.Faults.Harness;

/// <summary>A TCP proxy on loopback that can cut, delay and refuse what passes through it.</summary>
internal sealed class FaultyLink : IDisposable
{
    private readonly TcpListener _listener = new(IPAddress.Loopback, 0);
    private readonly ConcurrentDictionary<Socket, bool> _sockets = [];
    private readonly string _host;
    private readonly int _port;
    private volatile Task _delay = Task.CompletedTask;
    private volatile Task _outage = Task.CompletedTask;

    public FaultyLink(string target)
    {
        var address = new Uri($"tcp://{target}");
        (_host, _port) = (address.DnsSafeHost, address.Port);
        _listener.Start();
        Address = _listener.LocalEndpoint.ToString()!;
        _ = AcceptAsync();
    }

    public string Address { get; }

    /// <summary>Delayed data is lost too, so one side may have acted on a request and the other not know.</summary>
    public void Cut()
    {
        foreach (var socket in _sockets.Keys) socket.Dispose();
    }

    public Task DelayAsync(TimeSpan time) => _delay = Task.Delay(time);

    public Task RefuseAsync(TimeSpan time) => RefuseUntilAsync(Task.Delay(time));

    public Task RefuseUntilAsync(Task end)
    {
        var outage = _outage = end;
        Cut();
        return outage;
    }

    public void Dispose()
    {
        _listener.Dispose();
        Cut();
    }

    private static bool IsBroken(Exception error) => error is SocketException or InvalidOperationException;

    private async Task AcceptAsync()
    {
        try
        {
            while (true) _ = CarryAsync(await _listener.AcceptSocketAsync().ConfigureAwait(false));
        }
        catch (Exception error) when (IsBroken(error))
        {
            // The link was disposed of.
        }
    }

    private async Task CarryAsync(Socket accepted)
    {
        using var near = accepted;
        using var far = new Socket(SocketType.Stream, ProtocolType.Tcp);
        if (!_outage.IsCompleted) return;
        try
        {
            near.NoDelay = far.NoDelay = _sockets[near] = _sockets[far] = true;
            await far.ConnectAsync(_host, _port).ConfigureAwait(false);
            await await Task.WhenAny(PumpAsync(near, far), PumpAsync(far, near)).ConfigureAwait(false);
        }
        catch (Exception error) when (IsBroken(error))
        {
            // Closing both sides passes the break on.
        }
        finally
        {
            _sockets.TryRemove(near, out _);
            _sockets.TryRemove(far, out _);
        }
    }

    private async Task PumpAsync(Socket from, Socket to)
    {
        var buffer = new byte[16 << 10];
        while (await from.ReceiveAsync(buffer).ConfigureAwait(false) is > 0 and var count)
        {
            await _delay.ConfigureAwait(false);
            await to.SendAsync(buffer.AsMemory(0, count)).ConfigureAwait(false);
        }
    }
}
