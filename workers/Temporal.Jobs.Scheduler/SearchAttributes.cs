using Serilog;
using Temporal.Jobs.Workflows;
using Temporalio.Api.Enums.V1;
using Temporalio.Api.OperatorService.V1;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler;

/// <summary>Registers the custom search attributes where the namespace allows it, and knows whether they can be used.</summary>
internal sealed class SearchAttributes(ITemporalClient client, ILogger log)
{
    /// <summary>A filter works once the server knows every attribute in it, and needs no operator's rights.</summary>
    private static readonly string Filter = string.Join(
        " AND ", SearchKeys.All.Select(key => $"{key.Name} = {(key.ValueType == IndexedValueType.Int ? "0" : "'-'")}"));

    private volatile bool _usable;
    private bool _refusalLogged;

    public bool AreUsable => _usable;

    /// <summary>Keeps checking, as a namespace can be rebuilt under a running scheduler.</summary>
    public async Task RunAsync(TimeSpan interval, CancellationToken stop)
    {
        while (true) await Task.Delay(await CheckAsync(stop) ? interval : TimeSpan.FromSeconds(1), stop);
    }

    /// <summary>Returns whether the matter is settled for now; a server takes a moment to learn of new attributes.</summary>
    public async Task<bool> CheckAsync(CancellationToken stop)
    {
        var call = new RpcOptions { CancellationToken = stop, Timeout = TimeSpan.FromSeconds(5) };
        try
        {
            if (_usable = await FilterWorksAsync(call)) return true;
            await RegisterAsync(call);
            return _usable = await FilterWorksAsync(call);
        }
        catch (RpcException refusal)
        {
            stop.ThrowIfCancellationRequested();
            if (!_refusalLogged && !_usable) log.Information("Runs get no search attributes for now: {Cause}", refusal.Message);
            _refusalLogged = true;
            return true;
        }
    }

    private async Task<bool> FilterWorksAsync(RpcOptions call)
    {
        try
        {
            await client.WorkflowService.ListWorkflowExecutionsAsync(
                new() { Namespace = client.Options.Namespace, Query = Filter, PageSize = 1 }, call);
            return true;
        }
        catch (RpcException error)
            when (error.Code is RpcException.StatusCode.InvalidArgument or RpcException.StatusCode.NotFound)
        {
            return false;
        }
    }

    private async Task RegisterAsync(RpcOptions call)
    {
        var known = await client.OperatorService.ListSearchAttributesAsync(new() { Namespace = client.Options.Namespace }, call);
        var request = new AddSearchAttributesRequest { Namespace = client.Options.Namespace };
        foreach (var key in SearchKeys.All.Where(key => !known.CustomAttributes.ContainsKey(key.Name)))
            request.SearchAttributes[key.Name] = key.ValueType;
        if (request.SearchAttributes.Count > 0) await client.OperatorService.AddSearchAttributesAsync(request, call);
    }
}
