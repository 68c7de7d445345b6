namespace Temporal.Jobs.Engine.Model;

/// <summary>The parts of a sent event that only some events use.</summary>
[Flags]
internal enum EventArguments
{
    None = 0,
    Job = 1,
    Status = 2,
    Alarm = 4,
    Comment = 8,
    QueuePriority = 16,
    Signals = 32,

    /// <summary>A global's name and its value.</summary>
    Global = 64,
    Machine = 128,
}

/// <summary>Who may send an event, besides the exec superuser.</summary>
internal enum EventPermission
{
    Anyone,
    Nobody,

    /// <summary>Whoever has execute permission on the job.</summary>
    Execute,

    /// <summary>Whoever has execute or edit permission on the job and on everything inside it.</summary>
    Delete,
}

/// <summary>An event that can be sent. Any event may also carry a comment and name a job.</summary>
internal sealed record EventDefinition(
    EventKind Kind, EventPermission Permission, EventArguments Required, EventArguments Optional = EventArguments.None)
{
    public bool Requires(EventArguments argument) => (Required & argument) != 0;

    public bool Uses(EventArguments argument) => ((Required | Optional) & argument) != 0;
}

/// <summary>
/// The events that can be sent. The command, the signal, the API and the client take their checks from these rows, and SQL's
/// <c>sendevent</c> from their copy in the table <c>event_definition</c>.
/// </summary>
internal static class EventTable
{
    public static IReadOnlyList<EventDefinition> All { get; } =
    [
        new(EventKind.StartJob, EventPermission.Execute, EventArguments.Job),
        new(EventKind.ForceStartJob, EventPermission.Execute, EventArguments.Job),
        new(EventKind.KillJob, EventPermission.Execute, EventArguments.Job, Optional: EventArguments.Signals),
        new(EventKind.DeleteJob, EventPermission.Delete, EventArguments.Job),
        new(EventKind.OnHold, EventPermission.Execute, EventArguments.Job),
        new(EventKind.OffHold, EventPermission.Execute, EventArguments.Job),
        new(EventKind.OnIce, EventPermission.Execute, EventArguments.Job),
        new(EventKind.OffIce, EventPermission.Execute, EventArguments.Job),
        new(EventKind.OnNoExec, EventPermission.Execute, EventArguments.Job),
        new(EventKind.OffNoExec, EventPermission.Execute, EventArguments.Job),
        new(EventKind.ChangeStatus, EventPermission.Execute, EventArguments.Job | EventArguments.Status),
        new(EventKind.ChangePriority, EventPermission.Execute, EventArguments.Job | EventArguments.QueuePriority),
        new(EventKind.SendSignal, EventPermission.Execute, EventArguments.Job | EventArguments.Signals),
        new(EventKind.ReleaseResource, EventPermission.Execute, EventArguments.Job),
        new(EventKind.ReplyResponse, EventPermission.Execute, EventArguments.Job),
        new(EventKind.RestartJob, EventPermission.Execute, EventArguments.Job),
        new(EventKind.SuspendJob, EventPermission.Execute, EventArguments.Job),
        new(EventKind.ResumeJob, EventPermission.Execute, EventArguments.Job),
        new(EventKind.Aggregate, EventPermission.Nobody, EventArguments.None),
        new(EventKind.MachineOffline, EventPermission.Nobody, EventArguments.Machine),
        new(EventKind.MachineOnline, EventPermission.Nobody, EventArguments.Machine),
        new(EventKind.SetGlobal, EventPermission.Anyone, EventArguments.Global),
        new(EventKind.Comment, EventPermission.Anyone, EventArguments.Comment),
        new(EventKind.Alarm, EventPermission.Anyone, EventArguments.Alarm),
        new(EventKind.StopDemon, EventPermission.Nobody, EventArguments.None),
    ];

    /// <summary>Null for an event that only the scheduler records, and for a number that is no event.</summary>
    public static EventDefinition? Find(EventKind kind) => All.FirstOrDefault(definition => definition.Kind == kind);
}
