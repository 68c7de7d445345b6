using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporalio.Client;

namespace Temporal.Jobs.WebConsole.Jobs;

/// <summary>Connects to Temporal when the first log is asked for, so that the console works while Temporal is down.</summary>
internal sealed class AgentConnection(Database database, Func<CancellationToken, Task<ITemporalClient>> connect)
    : IAsyncDisposable
{
    private readonly SemaphoreSlim _connecting = new(1);
    private ITemporalClient? _client;
    private (string? Key, AgentRequests Requests)? _open;

    public async Task<AgentRequests> ConnectAsync(CancellationToken cancel)
    {
        var (key, settings) = database.Use(sql => (InstanceKeys.Public(sql).FirstOrDefault(), InstanceRow.Read(sql).Settings));
        await _connecting.WaitAsync(cancel);
        try
        {
            // An AgentRequests keeps the signing key that it was created with, so it is replaced after a rotation.
            if (_open is { } open && open.Key == key) return open.Requests;
            await CloseAsync();
            _client ??= await connect(cancel);
            _open = (key, new(_client, database, TimeSpan.FromSeconds(settings.AgentPatienceSeconds)));
            return _open.Value.Requests;
        }
        finally
        {
            _connecting.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        _connecting.Dispose();
    }

    private async Task CloseAsync()
    {
        if (_open is { } open) await open.Requests.DisposeAsync();
        _open = null;
    }
}
