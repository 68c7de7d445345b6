namespace Temporal.Jobs.Client;

/// <summary>The events of <c>sendevent -E</c>, with AutoSys's numbers for them.</summary>
public enum EventType
{
    /// <summary>Sets <see cref="EventRequest.Status"/>, and neither starts nor kills a process.</summary>
    ChangeStatus = 101,

    /// <summary>Kills the job's process group.</summary>
    KillJob = 105,

    /// <summary>Raises <see cref="EventRequest.Alarm"/>.</summary>
    Alarm = 106,

    /// <summary>Starts the job if its condition holds, whatever the time.</summary>
    StartJob = 107,

    /// <summary>Starts the job whatever its condition, hold, ice or load.</summary>
    ForceStartJob = 108,

    /// <summary>Stops the schedulers.</summary>
    StopDemon = 109,

    /// <summary>Puts the job on ice.</summary>
    OnIce = 110,

    /// <summary>Takes the job off ice.</summary>
    OffIce = 111,

    /// <summary>Puts the job on hold.</summary>
    OnHold = 112,

    /// <summary>Takes the job off hold, and starts it if its conditions hold.</summary>
    OffHold = 113,

    /// <summary>Adds <see cref="EventRequest.Comment"/> to the history.</summary>
    Comment = 117,

    /// <summary>Deletes the job, and a box's members with it.</summary>
    DeleteJob = 119,

    /// <summary>Gives the job's next run <see cref="EventRequest.QueuePriority"/>.</summary>
    ChangePriority = 120,

    /// <summary>Sets <see cref="EventRequest.Global"/> to <see cref="EventRequest.Value"/>.</summary>
    SetGlobal = 125,

    /// <summary>Sends <see cref="EventRequest.Signals"/> to the job's process.</summary>
    SendSignal = 126,

    /// <summary>A job of another instance changed. It appears in the history, and cannot be sent.</summary>
    ExternalDependency = 127,

    /// <summary>Takes <see cref="EventRequest.Machine"/> out of service: its jobs wait, and those that run go on.</summary>
    MachineOffline = 130,

    /// <summary>Puts <see cref="EventRequest.Machine"/> back in service.</summary>
    MachineOnline = 131,

    /// <summary>Frees the resources that the job holds.</summary>
    ReleaseResource = 137,

    /// <summary>A continuous job found what it looks for. It appears in the history, and cannot be sent.</summary>
    Alert = 139,

    /// <summary>Answers a job that waits for a reply. No type of job does yet, so it fails with an alarm.</summary>
    ReplyResponse = 140,

    /// <summary>Restarts a job at a step. No type of job has steps yet, so it fails with an alarm.</summary>
    RestartJob = 143,

    /// <summary>Brings the statistics of <c>autoaggr</c> up to date.</summary>
    Aggregate = 144,

    /// <summary>Makes the job succeed without running.</summary>
    OnNoExec = 145,

    /// <summary>Lets the job run again.</summary>
    OffNoExec = 146,

    /// <summary>A job on no-exec was passed over. It appears in the history, and cannot be sent.</summary>
    Bypass = 147,

    /// <summary>Suspends a running job. No type of job allows it yet, so it fails with an alarm.</summary>
    SuspendJob = 148,

    /// <summary>Resumes a suspended job. No type of job allows it yet, so it fails with an alarm.</summary>
    ResumeJob = 149,
}
