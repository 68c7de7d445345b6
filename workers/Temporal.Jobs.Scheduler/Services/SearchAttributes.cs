using System.Collections.Concurrent;
using Serilog;
using Temporal.Jobs.Workflows;
using Temporalio.Api.Enums.V1;
using Temporalio.Api.OperatorService.V1;
using Temporalio.Client;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Services;

/// <summary>
/// Registers the custom search attributes where the namespace allows it, and knows whether they can be used. Temporal fails a
/// whole workflow task for one attribute that it refuses, so in doubt a run goes without them.
/// </summary>
internal sealed class SearchAttributes(ITemporalClient client, ILogger log)
{
    private const int MaxRemembered = 20_000;

    /// <summary>A filter works once the server knows every attribute in it, and needs no operator's rights.</summary>
    private static readonly string Filter = string.Join(
        " AND ", SearchKeys.All.Select(key => $"{key.Name} = {(key.ValueType == IndexedValueType.Int ? "0" : "'-'")}"));

    private static readonly TimeSpan CheckInterval = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan PauseAfterRepeat = TimeSpan.FromSeconds(5);
    private static readonly TimeSpan PauseAfterRefusal = TimeSpan.FromMinutes(10);

    private readonly ConcurrentDictionary<(string Run, string Step), bool> _stepsSeen = [];
    private readonly ConcurrentDictionary<string, DateTimeOffset> _pausedRuns = [];
    private volatile bool _usable;
    private WorkflowHandle? _repeated;
    private DateTimeOffset _refusedUntil;
    private string? _lastLogged;

    public bool AreUsable => _usable;

    /// <summary>Why the namespace's attributes cannot take our values, if that is so.</summary>
    public string? Mismatch { get; private set; }

    /// <summary>
    /// Whether a step's result may set them. A step that is made twice means that its workflow task did not complete, perhaps
    /// because of the attributes, so the repeat leaves them out.
    /// </summary>
    public bool MayBeSetBy(string workflowId, string runId, string stepId, int attempt)
    {
        if (_stepsSeen.Count > MaxRemembered) _stepsSeen.Clear();
        if (_pausedRuns.Count > MaxRemembered) _pausedRuns.Clear();
        if (attempt == 1 && !_stepsSeen.TryAdd((runId, stepId), true))
        {
            _pausedRuns[runId] = DateTimeOffset.UtcNow + PauseAfterRepeat;
            if (_usable) _repeated = client.GetWorkflowHandle(workflowId, runId);
        }
        return !(_pausedRuns.TryGetValue(runId, out var until) && until > DateTimeOffset.UtcNow);
    }

    /// <summary>Keeps checking, as a namespace can be rebuilt under a running scheduler.</summary>
    public async Task RunAsync(TimeSpan interval, Action<string> raiseAlarm, CancellationToken stop)
    {
        string? told = null;
        for (var due = DateTimeOffset.MinValue; ; await Task.Delay(CheckInterval, stop))
        {
            if (Interlocked.Exchange(ref _repeated, null) is { } run) await ExamineAsync(run, stop);
            if (DateTimeOffset.UtcNow >= due && await CheckAsync(stop)) due = DateTimeOffset.UtcNow + interval;
            if (Mismatch is not { } mismatch || mismatch == told) continue;
            raiseAlarm($"Runs get no search attributes in Temporal, and all else works: {mismatch}.");
            told = mismatch;
        }
    }

    /// <summary>Returns false if it should be called again soon, as a server takes a moment to learn of new attributes.</summary>
    public async Task<bool> CheckAsync(CancellationToken stop)
    {
        var call = new RpcOptions { CancellationToken = stop, Timeout = TimeSpan.FromSeconds(5) };
        try
        {
            var known = await ListAsync(call);
            if (known is null && DateTimeOffset.UtcNow < _refusedUntil) return true;
            Mismatch = known is null ? null : WrongType(known);
            if (Mismatch is not null)
            {
                _usable = false;
                return true;
            }

            if (_usable = await FilterWorksAsync(call)) return true;
            await RegisterAsync(known, call);
            return _usable = await FilterWorksAsync(call);
        }
        catch (RpcException refusal)
        {
            stop.ThrowIfCancellationRequested();
            if (_lastLogged != refusal.Message && !_usable)
                log.Information("Runs get no search attributes for now: {Cause}", _lastLogged = refusal.Message);
            return true;
        }
    }

    private static string? WrongType(IDictionary<string, IndexedValueType> known) => SearchKeys.All
        .Where(key => known.TryGetValue(key.Name, out var type) && type != key.ValueType)
        .Select(key => $"the namespace has {key.Name} as {known[key.Name]}, and it must be {key.ValueType}").FirstOrDefault();

    /// <summary>Where the types cannot be listed, a refused workflow task is the only sign of a wrong one.</summary>
    private async Task ExamineAsync(WorkflowHandle run, CancellationToken stop)
    {
        var failures = await WorkflowFailures.ReadAsync(run, stop);
        if (failures.Find(failure => failure.Cause == WorkflowTaskFailedCause.BadSearchAttributes) is not { } refusal) return;
        (_usable, _refusedUntil, Mismatch) = (false, DateTimeOffset.UtcNow + PauseAfterRefusal, refusal.Message);
    }

    /// <summary>Null where that takes rights which the scheduler lacks, as on Temporal Cloud.</summary>
    private async Task<IDictionary<string, IndexedValueType>?> ListAsync(RpcOptions call)
    {
        try
        {
            var request = new ListSearchAttributesRequest { Namespace = client.Options.Namespace };
            return (await client.OperatorService.ListSearchAttributesAsync(request, call)).CustomAttributes;
        }
        catch (RpcException error) when (!OutageRetry.IsOutage(error))
        {
            return null;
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

    private async Task RegisterAsync(IDictionary<string, IndexedValueType>? known, RpcOptions call)
    {
        var request = new AddSearchAttributesRequest { Namespace = client.Options.Namespace };
        foreach (var key in SearchKeys.All.Where(key => known?.ContainsKey(key.Name) != true))
            request.SearchAttributes[key.Name] = key.ValueType;
        if (request.SearchAttributes.Count > 0) await client.OperatorService.AddSearchAttributesAsync(request, call);
    }
}
