using System.Runtime.CompilerServices;
using Temporal.Jobs.Store;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using Temporal.Jobs.Workflows.Trust;
using Temporalio.Api.Enums.V1;
using Temporalio.Client;
using Temporalio.Exceptions;
using Temporalio.Worker;

namespace Temporal.Jobs.Operations;

/// <summary>An agent did not answer, or refused the request. The message is one line that can be shown to a user.</summary>
internal sealed class AgentException(string message) : Exception(message)
{
    public bool IsVersionMismatch { get; init; }
}

/// <summary>
/// Sends queries to agents. It runs the workflows itself, on a task queue of its own, so it needs no scheduler. One instance can
/// be shared for the life of a program.
/// </summary>
internal sealed class AgentRequests : IAsyncDisposable
{
    private static readonly TimeSpan ExtraTimeout = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource _stopping = new();
    private readonly ITemporalClient _client;
    private readonly string _instance;
    private readonly SigningKey _key;
    private readonly string _queue;
    private readonly TimeSpan _pickupTimeout;
    private readonly TemporalWorker _worker;
    private readonly Task _working;

    /// <summary>A request fails if no agent picks it up within <paramref name="pickupTimeout"/>.</summary>
    public AgentRequests(ITemporalClient client, Database database, TimeSpan pickupTimeout)
    {
        (_client, _instance, _pickupTimeout) = (client, database.Instance, pickupTimeout);
        _key = database.Use(new InstanceKeys().Current);
        _queue = $"{Names.SchedulerQueue(_instance)}/ask/{Guid.NewGuid():N}";
        _worker = new(client, new TemporalWorkerOptions(_queue) { MaxCachedWorkflows = 0 }.AddWorkflow<AgentRequestWorkflow>());
        _working = _worker.ExecuteAsync(_stopping.Token);
    }

    /// <summary>Throws an <see cref="AgentException"/> unless the agent did as asked.</summary>
    public Task<AgentAnswer> AskAsync(string machine, AgentQuery query, CancellationToken cancel) =>
        AskAsync(machine, query, Guid.NewGuid(), cancel);

    /// <summary>Returns the states of some tries, with the id of the claim store that signed the answer.</summary>
    public async Task<Verified<TriesMessage>> CheckTriesAsync(
        string machine, IReadOnlyList<string> tryIds, CancellationToken cancel)
    {
        var id = Guid.NewGuid();
        var answer = (await AskAsync(machine, new CheckTries(tryIds), id, cancel)).Tries?.Verify<TriesMessage>();
        return answer?.Content.QuestionId == id ? answer : throw new AgentException($"the answer for {machine} is not signed");
    }

    /// <summary>Reads a log page by page, up to the length that it had when the first page was read.</summary>
    public async IAsyncEnumerable<LogPage> ReadLogAsync(
        string machine, ReadLog read, [EnumeratorCancellation] CancellationToken cancel)
    {
        for (long? end = null; ;)
        {
            var page = (await AskAsync(machine, read, cancel)).Page!;
            yield return page;
            end ??= page.Length;
            read = read with { Offset = page.Offset + page.Bytes.Length };
            if (page.Bytes.Length == 0 || read.Offset >= end) yield break;
        }
    }

    public async ValueTask DisposeAsync()
    {
        await _stopping.CancelAsync();
        await _working.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _worker.Dispose();
        _stopping.Dispose();
    }

    private async Task<AgentAnswer> AskAsync(string machine, AgentQuery query, Guid id, CancellationToken cancel)
    {
        var request = AgentRequest.For(new(_instance, machine, id, DateTimeOffset.UtcNow, query), _key);
        var answer = await SendAsync(request, cancel);
        if (answer.Release.Mismatch(machine) is { } mismatch) throw new AgentException(mismatch) { IsVersionMismatch = true };
        return answer.Refusal is { } refusal ? throw new AgentException($"the agent for {machine}: {refusal}") : answer;
    }

    private async Task<AgentAnswer> SendAsync(AgentRequest request, CancellationToken cancel)
    {
        var (pickupTimeout, runTimeout) = (_pickupTimeout, _pickupTimeout + AgentRequestWorkflow.AnswerTimeout + ExtraTimeout);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(runTimeout);
        var rpc = new RpcOptions { CancellationToken = deadline.Token };
        try
        {
            // The run's timeout closes it if this program dies, since nobody else polls its queue.
            var run = await _client.StartWorkflowAsync(
                (AgentRequestWorkflow workflow) => workflow.RunAsync(request, pickupTimeout),
                new(Names.WorkflowId(_instance, $"ask/{request.Machine}/{Guid.NewGuid():N}"), _queue)
                {
                    RunTimeout = runTimeout,
                    Rpc = rpc,
                });
            return await run.GetResultAsync(rpcOptions: rpc);
        }
        catch (Exception error) when (error is WorkflowFailedException || deadline.IsCancellationRequested)
        {
            cancel.ThrowIfCancellationRequested();
            throw new AgentException(error.GetBaseException() switch
            {
                TimeoutFailureException { TimeoutType: TimeoutType.ScheduleToStart } =>
                    $"no agent for {request.Machine} answered within {pickupTimeout.TotalSeconds} seconds",
                var cause => $"the agent for {request.Machine} gave no answer: {cause.Message.ReplaceLineEndings(" ")}",
            });
        }
    }
}
