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

/// <summary>An agent did not answer, or would not do as asked. The message is one line, fit to show.</summary>
internal sealed class AgentException(string message) : Exception(message)
{
    public bool IsVersionMismatch { get; init; }
}

/// <summary>
/// The one way to ask agents something. It runs the workflows itself, on a queue of its own, so it needs no scheduler.
/// One may be shared for as long as a program runs.
/// </summary>
internal sealed class AgentRequests : IAsyncDisposable
{
    private static readonly TimeSpan ExtraTimeout = TimeSpan.FromSeconds(30);

    private readonly CancellationTokenSource _stopping = new();
    private readonly ITemporalClient _client;
    private readonly string _instance;
    private readonly SigningKey _key;
    private readonly string _queue;
    private readonly TimeSpan _patience;
    private readonly TemporalWorker _worker;
    private readonly Task _working;

    /// <summary>An agent that takes no request within <paramref name="patience"/> counts as away.</summary>
    public AgentRequests(ITemporalClient client, Database database, TimeSpan patience)
    {
        (_client, _instance, _patience) = (client, database.Instance, patience);
        _key = database.Use(new InstanceKeys().Current);
        _queue = $"{Names.SchedulerQueue(_instance)}/ask/{Guid.NewGuid():N}";
        _worker = new(client, new TemporalWorkerOptions(_queue) { MaxCachedWorkflows = 0 }.AddWorkflow<AgentRequestWorkflow>());
        _working = _worker.ExecuteAsync(_stopping.Token);
    }

    /// <summary>Throws an <see cref="AgentException"/> unless the agent did as asked.</summary>
    public Task<AgentAnswer> AskAsync(string machine, AgentQuery question, CancellationToken cancel) =>
        AskAsync(machine, question, Guid.NewGuid(), cancel);

    /// <summary>The states come with the claim store that signed for them.</summary>
    public async Task<Verified<TriesMessage>> CheckTriesAsync(
        string machine, IReadOnlyList<string> tryIds, CancellationToken cancel)
    {
        var id = Guid.NewGuid();
        var answer = (await AskAsync(machine, new CheckTries(tryIds), id, cancel)).Tries?.Verify<TriesMessage>();
        return answer?.Content.QuestionId == id ? answer : throw new AgentException($"the answer for {machine} is not signed");
    }

    /// <summary>The pages of a log, up to the length that it had at the first.</summary>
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

    private async Task<AgentAnswer> AskAsync(string machine, AgentQuery question, Guid id, CancellationToken cancel)
    {
        var request = AgentRequest.For(new(_instance, machine, id, DateTimeOffset.UtcNow, question), _key);
        var answer = await SendAsync(request, cancel);
        if (answer.Release.Mismatch(machine) is { } mismatch) throw new AgentException(mismatch) { IsVersionMismatch = true };
        return answer.Refusal is { } refusal ? throw new AgentException($"the agent for {machine}: {refusal}") : answer;
    }

    private async Task<AgentAnswer> SendAsync(AgentRequest request, CancellationToken cancel)
    {
        var (patience, longest) = (_patience, _patience + AgentRequestWorkflow.AnswerTimeout + ExtraTimeout);
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(cancel);
        deadline.CancelAfter(longest);
        var rpc = new RpcOptions { CancellationToken = deadline.Token };
        try
        {
            // The run's timeout closes it if this program dies, since nobody else polls its queue.
            var run = await _client.StartWorkflowAsync(
                (AgentRequestWorkflow workflow) => workflow.RunAsync(request, patience),
                new(Names.WorkflowId(_instance, $"ask/{request.Machine}/{Guid.NewGuid():N}"), _queue)
                {
                    RunTimeout = longest,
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
                    $"no agent for {request.Machine} answered within {patience.TotalSeconds} seconds",
                var cause => $"the agent for {request.Machine} gave no answer: {cause.Message.ReplaceLineEndings(" ")}",
            });
        }
    }
}
