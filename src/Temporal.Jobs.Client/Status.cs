namespace Temporal.Jobs.Client;

/// <summary>A job's status, with AutoSys's number for it.</summary>
public enum Status
{
    /// <summary>Its process, or for a box its members, are running.</summary>
    Running = 1,

    /// <summary>It is on its way to an agent.</summary>
    Starting = 3,

    /// <summary>It ended well.</summary>
    Success = 4,

    /// <summary>It ended badly, and has no retry left.</summary>
    Failure = 5,

    /// <summary>It was killed.</summary>
    Terminated = 6,

    /// <summary>It does not run, and its dependants go on without it.</summary>
    OnIce = 7,

    /// <summary>It has not run, or was reset.</summary>
    Inactive = 8,

    /// <summary>Its box is running, and it waits for its turn.</summary>
    Activated = 9,

    /// <summary>A try failed, and it waits for the next.</summary>
    Restart = 10,

    /// <summary>It does not run, and its dependants wait for it.</summary>
    OnHold = 11,

    /// <summary>It waits for load units.</summary>
    QueueWait = 12,

    /// <summary>It waits for its machine's agent.</summary>
    PendingMachine = 14,

    /// <summary>It waits for a resource.</summary>
    ResourceWait = 15,

    /// <summary>When its turn comes, it succeeds without running.</summary>
    OnNoExec = 16,
}
