using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.JobTypes;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Engine.Orders;

namespace Temporal.Jobs.Agent;

/// <summary>Gives a try its one claim: with a process, or with the reason why it will never have one.</summary>
internal sealed class Launcher(AgentOptions options, ClaimStore store, Serilog.ILogger log)
{
    // Outcomes that could not be written to disk. The same order must not start later, when there is room again.
    private readonly ConcurrentDictionary<string, TryOutcome> _unrecorded = new(StringComparer.Ordinal);

    /// <summary>Returns null if the try now has a claim, and otherwise its outcome.</summary>
    public TryOutcome? Launch(StartOrder order, JobRunner? runner) => Once(order.Ticket, () =>
    {
        if (order.KnownStarted)
            return Close(order.Ticket, TryOutcomes.Lost("The job was started, but this machine has no record of it"));
        if (order.TakenBack?.Any(id => HasStarted(order.Ticket with { Id = id })) == true)
            return Close(order.Ticket, TryOutcomes.Lost("An order for it that was taken back had started all the same"));
        if (runner is null)
            return Close(order.Ticket, TryOutcomes.TypeRefused(JobRunners.TooOldFor(order)));
        if (options.Rehearse || !runner.HasWork(order))
            return Close(order.Ticket, TryOutcomes.Instant(DateTimeOffset.UtcNow));
        try
        {
            Start(order, runner, OwnerOf(order));
            return null;
        }
        catch (JobSetUpException error)
        {
            return Close(order.Ticket, TryOutcomes.NotStarted(OutcomeKind.CouldNotRun, error.Message));
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            return Close(order.Ticket, CouldNotStart("write to its claim folder", error));
        }
    });

    /// <summary>Leaves a tombstone unless the try has a claim. Returns as <see cref="Launch"/> does.</summary>
    public TryOutcome? Forestall(TryTicket ticket) => Once(ticket, () => Close(ticket, TryOutcomes.KilledEarly()));

    public Account OwnerOf(StartOrder order) => JobOwners.AccountOf(order.Owner, options);

    /// <summary>Leaves a tombstone if the try has no claim here, so that it cannot start after the answer was false.</summary>
    private bool HasStarted(TryTicket ticket) =>
        Forestall(ticket) is null && store.For(ticket).Read() is { Owner: not null } or { Header: null };

    private static TryOutcome CouldNotStart(string step, Exception error) =>
        TryOutcomes.NotStarted(OutcomeKind.CouldNotStart, $"The agent could not {step}: {error.Message}");

    private TryOutcome? Once(TryTicket ticket, Func<TryOutcome?> claim)
    {
        if (!ClaimStore.IsValidId(ticket.Id))
            return TryOutcomes.NotStarted(OutcomeKind.CouldNotStart, $"'{ticket.Id}' is no id for a try");
        if (store.For(ticket).Exists)
            return null;
        if (_unrecorded.TryGetValue(ticket.Id, out var outcome))
            return outcome;

        // Pruning moves the horizon before it deletes, so the horizon is read second.
        return ticket.IssuedAt <= store.Horizon ? TryOutcomes.Lost("The order is older than this machine's records") : claim();
    }

    private void Start(StartOrder order, JobRunner runner, Account owner)
    {
        var claim = store.For(order.Ticket);
        var supervisor = new Supervisor(order, options, owner, new JobScript(order, options, owner, claim, runner));
        SafeHandle? lifeline = null;
        try
        {
            var isOurs = store.TryCreate(order.Ticket, runner is WatchingRunner, draft =>
            {
                supervisor.Prepare(draft);
                lifeline = draft.Lifeline.CreateAndHold();
            });
            if (!isOurs || lifeline is null)
                return;
            try
            {
                store.Flush();
                supervisor.Start(claim, lifeline);
            }
            catch (IOException error)
            {
                var isRefused = error.HResult is Libc.TryAgain or Libc.NoMemory;
                claim.Settle(CouldNotStart("start the job", error) with { SpawnFailed = isRefused });
            }
        }
        finally
        {
            lifeline?.Dispose();
        }
    }

    private TryOutcome? Close(TryTicket ticket, TryOutcome outcome)
    {
        try
        {
            store.TryCreate(
                ticket, false, draft => Files.Append(draft.StateFile, ClaimState.Line(ClaimState.OutcomeLine, outcome)));
            if (!options.Rehearse)
                store.Flush();
            return null;
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            log.Error("Cannot record a try of {Job}: {Cause}", ticket.Job, error.Message);
            return store.For(ticket).Exists ? null : _unrecorded.GetOrAdd(ticket.Id, outcome);
        }
    }
}
