using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Client;

/// <summary>An event to send, with what <c>sendevent</c>'s flags would say.</summary>
/// <param name="type">The event.</param>
/// <param name="job">Its job. Comments, alarms, globals, machines and <see cref="EventType.StopDemon"/> need none.</param>
public sealed class EventRequest(EventType type, string? job = null)
{
    /// <summary>The event.</summary>
    public EventType Type => type;

    /// <summary>The job that it is for.</summary>
    public string? Job => job;

    /// <summary>
    /// One key counts once in an instance, so a request can be sent again after a fault. The default is unique.
    /// </summary>
    public string Key { get; init; } = Guid.NewGuid().ToString("N");

    /// <summary>When it takes effect; at once by default.</summary>
    public DateTimeOffset? At { get; init; }

    /// <summary>A note that the history keeps with it.</summary>
    public string? Comment { get; init; }

    /// <summary>For <see cref="EventType.ChangeStatus"/>.</summary>
    public Status? Status { get; init; }

    /// <summary>For <see cref="EventType.Alarm"/>: a name such as JOBFAILURE.</summary>
    public string? Alarm { get; init; }

    /// <summary>For <see cref="EventType.SetGlobal"/>: the global's name.</summary>
    public string? Global { get; init; }

    /// <summary>For <see cref="EventType.SetGlobal"/>: its value, or DELETE to remove it.</summary>
    public string? Value { get; init; }

    /// <summary>For <see cref="EventType.SendSignal"/> and <see cref="EventType.KillJob"/>.</summary>
    public IReadOnlyList<int> Signals { get; init; } = [];

    /// <summary>For <see cref="EventType.ChangePriority"/>.</summary>
    public int? QueuePriority { get; init; }

    /// <summary>For <see cref="EventType.MachineOffline"/> and <see cref="EventType.MachineOnline"/>: a real machine.</summary>
    public string? Machine { get; init; }

    internal SentEvent ToSent() => new((EventKind)type)
    {
        Job = job,
        Comment = Comment,
        Status = (JobStatus?)Status,
        Alarm = Alarm is null
            ? null
            : Codes.Parse<Alarm>(Alarm) ?? throw new JobsException($"there is no alarm {Jil.MessageText.Quote(Alarm)}"),
        Global = Global,
        Value = Value,
        Signals = Signals,
        QueuePriority = QueuePriority,
        Machine = Machine,
    };
}
