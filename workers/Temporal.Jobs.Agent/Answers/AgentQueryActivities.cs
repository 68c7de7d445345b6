using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.Relay;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Workflows;
using Temporal.Jobs.Workflows.Requests;
using Temporalio.Activities;

namespace Temporal.Jobs.Agent.Answers;

/// <summary>The activity that answers every query to an agent.</summary>
internal sealed class AgentQueryActivities(AgentOptions options, SchedulerCommandClient scheduler)
{
    /// <summary>How far a query's time may be from the agent's clock. Its id is remembered for longer.</summary>
    public static readonly TimeSpan MaxQueryAge = TimeSpan.FromDays(1);

    private static readonly TimeSpan SchedulerTimeout = TimeSpan.FromSeconds(15);

    private readonly ClaimStore _store = new(options.Folder);
    private readonly SignatureVerifier _verifier = new(options);

    [Activity(Names.AnswerActivity)]
    public async Task<AgentAnswer> AnswerAsync(AgentRequest request)
    {
        var answer = new AgentAnswer(Release.Current, _store.ReadId());
        try
        {
            if (request.Protocol != Release.Current.Protocol
                || _verifier.Verify<AgentQueryMessage>(request.Question) is not { } query)
                return answer with { Refusal = $"the request is refused: {SignatureVerifier.NotSigned}" };
            if (WhyRefused(query) is { } fault)
                return answer with { Refusal = $"the request is refused: {fault}" };
            return query.Question switch
            {
                Ping { Owners: { } owners } => answer with { OwnerErrors = JobOwners.Errors(owners, options) },
                Ping ping => answer with { Refusal = ping.ReachesDatabase ? await DatabaseErrorAsync() : null },
                CheckTries check => answer with
                {
                    Tries = _store.ReadKey().Sign(
                        new TriesMessage(query.Id, check.TryIds.Distinct().ToDictionary(id => id, StateOf))),
                },
                ReadLog read => answer with { Page = new TryLogs(ClaimOf(read.TryId)).Read(read) },
                RemoveLogs remove => answer with { Removed = Remove(DateTime.UtcNow - remove.Age) },
                _ => answer with { Refusal = "it does not take this request" },
            };
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            return answer with { Refusal = TryOutcomes.OneLine(error.Message) };
        }
    }

    private string? WhyRefused(AgentQueryMessage query) =>
        !_verifier.IsOurs(query.Instance, query.Machine) ? SignatureVerifier.NotOurs
        : (DateTimeOffset.UtcNow - query.AskedAt).Duration() > MaxQueryAge ? "it is old, or one of the two clocks is wrong"
        : !_store.TryMarkAnswered(query.Id) ? "it has been answered before"
        : null;

    private async Task<string?> DatabaseErrorAsync()
    {
        using var timeout = new CancellationTokenSource(SchedulerTimeout);
        try
        {
            var result = await scheduler.RunAsync(new($"ping/{Guid.NewGuid():N}", Account.Self().Name, []), timeout.Token);
            return result.ExitCode == 0 ? null : result.Errors.Trim();
        }
        catch (OperationCanceledException)
        {
            return "it answers, but reaches the database only through a scheduler, and none has answered it";
        }
    }

    private Claim ClaimOf(string tryId) =>
        _store.Find(tryId) ?? throw new IOException("it has no record of this try, which never came here or ended too long ago");

    private TryState StateOf(string tryId) => _store.Find(tryId) is { } claim ? StateOf(claim) : TryState.Unclaimed;

    private static TryState StateOf(Claim claim) => OutcomeResolver.Resolve(claim) switch
    {
        null => TryState.Running,
        { Kind: not OutcomeKind.Vanished } => TryState.Ended,
        _ => claim.Read() switch
        {
            { Process.GroupIsRunning: true } => TryState.Lingering,

            // Such a claim only stands in for one that was lost, and knows no process to look for.
            { Owner: null, Shell: null, IsOfThisBoot: true } => TryState.Lingering,
            _ => TryState.Gone,
        },
    };

    /// <summary>The claims stay: without one, an order that comes again could run its job twice.</summary>
    private RemovedLogs Remove(DateTime cutoff)
    {
        var removed = new RemovedLogs(0, 0);
        foreach (var claim in _store.All().Where(claim => File.GetLastWriteTimeUtc(claim.StateFile) <= cutoff))
        {
            var logs = claim.LogFiles.Select(log => new FileInfo(log)).Where(log => log.Exists).ToList();
            if (logs.Count == 0 || claim.Read().Outcome is null)
                continue;
            removed = new(removed.Tries + 1, removed.Bytes + logs.Sum(log => log.Length));
            logs.ForEach(log => log.Delete());
        }

        return removed;
    }
}
