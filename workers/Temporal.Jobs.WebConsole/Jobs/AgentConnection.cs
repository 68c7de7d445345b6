using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporalio.Client;

namespace Temporal.Jobs.WebConsole.Jobs;

/// <summary>Connects at the first log, so that the console is there to look at an instance whose Temporal is down.</summary>
internal sealed class AgentConnection(Database database, Func<CancellationToken, Task<ITemporalClient>> connect) : IAsyncDisposable
{
    private readonly SemaphoreSlim _turn = new(1);
    private ITemporalClient? _client;
    private (string? Key, AgentRequests Requests)? _open;

    public async Task<AgentRequests> ReachAsync(CancellationToken cancel)
    {
        var (key, settings) = database.Use(sql => (InstanceKeys.Public(sql).FirstOrDefault(), InstanceRow.Read(sql).Settings));
        await _turn.WaitAsync(cancel);
        try
        {
            // Requests go on being signed with the key that was current when they were set up.
            if (_open is { } open && open.Key == key) return open.Requests;
            await CloseAsync();
            _client ??= await connect(cancel);
            _open = (key, new(_client, database, TimeSpan.FromSeconds(settings.AgentPatienceSeconds)));
            return _open.Value.Requests;
        }
        finally
        {
            _turn.Release();
        }
    }

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        _turn.Dispose();
    }

    private async Task CloseAsync()
    {
        if (_open is { } open) await open.Requests.DisposeAsync();
        _open = null;
    }
}
