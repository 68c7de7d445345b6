using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Engine.Rules;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>Answers the engine's work orders as agents that are always up would, and executes nothing.</summary>
internal sealed class SimulatedAgents(Processor processor, TryPlanner planner)
{
    private static readonly MachineReading Reading = new("simulated", IdlePercent: 100);

    /// <summary>SIGINT, SIGKILL and SIGTERM. What a program makes of another signal cannot be known.</summary>
    private static readonly int[] FatalSignals = [2, 9, 15];

    private readonly Dictionary<string, Process> _byTry = [];
    private readonly SortedSet<Process> _byEnd =
        new(Comparer<Process>.Create((a, b) => (a.EndsAt, a.Number).CompareTo((b.EndsAt, b.Number))));
    private long _started;

    public Instant? NextEnd => _byEnd.Min?.EndsAt;

    public void Answer(WorkOrder order)
    {
        switch (order)
        {
            case ProbeOrder probe:
                processor.Apply(probe, Reading);
                break;
            case ChooseOrder choice:
                processor.Apply(choice, Agents.Local, error: null);
                break;
            case StartOrder start:
                Start(start.Ticket, processor.Now);
                break;
            case SignalOrder signal when IsFatal(signal) && _byTry.TryGetValue(signal.Ticket.Id, out var process):
                End(process, OutcomeKind.Killed, exitCode: null);
                break;
        }
    }

    /// <summary>Takes over a try that a real agent has. One that has outlasted its plan ends now.</summary>
    public void Adopt(JobTry open)
    {
        var process = Start(open.Ticket!, open.StartedAt ?? processor.Now);
        if (open.KillRequested) End(process, OutcomeKind.Killed, exitCode: null);
    }

    /// <summary>Ends the try that is due first; of those due together, the one that started first.</summary>
    public void EndNext()
    {
        var process = _byEnd.Min!;
        End(process, KindOf(process.ExitCode), process.ExitCode);
    }

    public static OutcomeKind KindOf(int exitCode) => exitCode switch
    {
        ExitCodes.StdIn or ExitCodes.StdOut or ExitCodes.StdErr => OutcomeKind.CouldNotRun,
        ExitCodes.NotStarted => OutcomeKind.CouldNotStart,
        ExitCodes.Vanished => OutcomeKind.Vanished,
        _ => OutcomeKind.Exited,
    };

    private static bool IsFatal(SignalOrder order) =>
        order.IsKill || order.Signals.Any(signal => FatalSignals.Contains(Math.Abs(signal)));

    private Process Start(TryTicket ticket, Instant since)
    {
        var plan = planner(ticket);
        var process = new Process(++_started, ticket.Id, since, Instant.Max(since + plan.Takes, processor.Now), plan.ExitCode);
        _byTry.Add(ticket.Id, process);
        if (!plan.IsAssumed || processor.Estate.Jobs[ticket.Job]?.Definition.Watch is not { Continuous: true })
            _byEnd.Add(process);
        processor.Apply(new TryProgress(ticket.Id, ProgressKind.Started, since.ToDateTimeOffset()));
        return process;
    }

    private void End(Process process, OutcomeKind kind, int? exitCode)
    {
        _byTry.Remove(process.TryId);
        _byEnd.Remove(process);
        processor.Apply(process.TryId, new TryOutcome(kind)
        {
            ExitCode = exitCode,
            StartedAt = process.StartedAt.ToDateTimeOffset(),
            EndedAt = processor.Now.ToDateTimeOffset(),
        });
    }

    private sealed record Process(long Number, string TryId, Instant StartedAt, Instant EndsAt, int ExitCode);
}
