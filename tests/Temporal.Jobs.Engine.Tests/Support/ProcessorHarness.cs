using NodaTime;
using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Tests.Support;

/// <summary>A processor whose clock and agents the test drives. It keeps all events and work orders for assertions.</summary>
internal sealed class ProcessorHarness
{
    private readonly Dictionary<ProbeOrder, int> _answered = [];

    /// <summary>In <paramref name="jil"/>, as in <see cref="Load"/>, <c>job: a</c> is short for a command on m1.</summary>
    public ProcessorHarness(string jil, EngineSettings? settings = null)
    {
        Processor = new(new(new EstateSource()), settings ?? new(), "ACE", At("09:00"));
        Assert.DoesNotContain(Load(jil), result => result.IsRefused);
    }

    public Processor Processor { get; }

    /// <summary>Machines whose probes go unanswered.</summary>
    public HashSet<string> Away { get; } = [];

    public Dictionary<string, double> IdlePercent { get; } = [];

    public List<LedgerEvent> Events => Processor.Estate.Events;

    public Job this[string name] => Processor.Estate.Jobs[name] ?? throw new KeyNotFoundException(name);

    public static Instant At(string time) => Simulated.Utc($"2026-03-02 {time}");

    public IReadOnlyList<StatementResult> Load(string jil)
    {
        var lines = jil.Split(';', StringSplitOptions.TrimEntries).Select(line => line.Split(' ') switch
        {
            ["job:", var name] => $"insert_job: {name}\ncommand: true\nmachine: m1",
            ["box:", var name] => $"insert_job: {name}\njob_type: BOX",
            _ => line,
        });
        var results = Processor.Load(JilReader.Read(string.Join('\n', lines), "jil").Statements, new());
        AnswerProbes();
        return results;
    }

    public void Send(string kind, string? job = null, string? status = null, string? global = null, string? machine = null)
    {
        Processor.Apply(SentEventText.Read(kind, job, status, global: global, machine: machine), Events.Count, Processor.Now);
        AnswerProbes();
    }

    public void AnswerProbes()
    {
        foreach (var (probe, count) in Orders<ProbeOrder>().CountBy(probe => probe).ToList())
        {
            if (Away.Contains(probe.Machine) || _answered.GetValueOrDefault(probe) == count) continue;
            _answered[probe] = count;
            Processor.Apply(probe, new("store", IdlePercent.GetValueOrDefault(probe.Machine, 50)));
        }
    }

    /// <summary>Jumps the clock as an outage does: what was due meanwhile fires late.</summary>
    public void FireTimersAt(string time)
    {
        Processor.Now = At(time);
        while (Processor.FireTimerDueBy(Processor.Now)) AnswerProbes();
    }

    public void Started(string job) =>
        Processor.Apply(new TryProgress(TicketOf(job).Id, ProgressKind.Started, Processor.Now.ToDateTimeOffset()));

    public void Exit(string job, int code = 0, string? at = null) => Report(job, new(OutcomeKind.Exited)
    {
        ExitCode = code,
        StartedAt = TicketOf(job).IssuedAt,
        EndedAt = (at is null ? Processor.Now : At(at)).ToDateTimeOffset(),
    });

    /// <summary>Returns whether the job's latest try is still open.</summary>
    public bool Report(string job, TryOutcome outcome, bool onlySending = false)
    {
        var isOpen = Processor.Apply(TicketOf(job).Id, outcome, onlySending);
        AnswerProbes();
        return isOpen;
    }

    public List<T> Orders<T>() => [.. Processor.Estate.Orders.Select(issued => issued.Order).OfType<T>()];

    public TryTicket TicketOf(string job) => Orders<StartOrder>().Last(order => order.Ticket.Job == job).Ticket;

    public int StartsOf(string job) => Orders<StartOrder>().Count(order => order.Ticket.Job == job);

    public IEnumerable<Alarm> AlarmsOf(string job) =>
        Events.Where(line => line.Job == job).Select(line => line.Alarm).OfType<Alarm>();
}
