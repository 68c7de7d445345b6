using NodaTime;

namespace Temporal.Jobs.Engine.Model;

/// <summary>The instance-wide settings that the rules read. They are stored, so that every process decides alike.</summary>
internal sealed record EngineSettings
{
    public AutoSysRelease Release { get; init; }

    /// <summary>The zone of jobs that name none.</summary>
    public string TimeZone { get; init; } = "UTC";
    public int MaxRestartTrys { get; init; } = 10;
    public int RestartConstant { get; init; } = 10;
    public int RestartFactor { get; init; } = 5;
    public int MaxRestartWait { get; init; } = 300;
    public IReadOnlyList<int> KillSignals { get; init; } = [2, 9];

    /// <summary>How long an agent may stay silent before its jobs show PEND_MACH.</summary>
    public int AgentPatienceSeconds { get; init; } = 10;

    /// <summary>How long work may be overdue before the watchdog raises an alarm.</summary>
    public int WatchdogLimitSeconds { get; init; } = 60;

    /// <summary>Lets FORCE_STARTJOB start a second copy of a running command, as AutoSys 4.5 does.</summary>
    public bool AllowSecondCopy { get; init; }

    /// <summary>Every job that would start by itself goes ON_HOLD instead; only FORCE_STARTJOB starts one.</summary>
    public bool GlobalAutoHold { get; init; }

    /// <summary>A job that refers to a global that is not set fails without running.</summary>
    public bool FailOnUnsetGlobal { get; init; }

    /// <summary>A global's value is put into a command as text for the shell to parse, as AutoSys does.</summary>
    public bool ShellParsesGlobals { get; init; }

    /// <summary>How much an agent keeps of each output stream of a try that names no file for it.</summary>
    public int MaxOutputMegabytes { get; init; } = 16;

    /// <summary>What is tested again when a job leaves a queue. Null leaves it to the release.</summary>
    public QueuedJobTest? EvaluateQueuedJobStarts { get; init; }

    /// <summary>The status that a job gets once it has waited in PEND_MACH for the delay. Null lets it wait.</summary>
    public JobStatus? GlobalPendMachStatus { get; init; }

    public int GlobalPendMachDelay { get; init; }

    /// <summary>A machine that returns starts at most a burst of its waiting jobs in this many seconds. 0 is no limit.</summary>
    public int GlobalPendMachInterval { get; init; }

    public int GlobalPendMachBurst { get; init; } = 1;

    /// <summary>Puts some of a job's attributes into its environment.</summary>
    public bool SetJobAttributeEnvironmentals { get; init; }

    /// <summary>How AutoSys's commands read and print dates, such as DD/MM/YYYY. Null is MM/DD/YYYY.</summary>
    public string? DateFormat { get; init; }

    /// <summary>Every machine's jobs go to the agent <c>localhost</c>, and no chooser script runs.</summary>
    public bool LocalOnly { get; init; }

    /// <summary>Nothing that the JIL names is executed or mailed, and every job succeeds.</summary>
    public bool Rehearse { get; init; }

    /// <summary>Start times start nothing, and no date condition or run window holds a box's member back.</summary>
    public bool IgnoreClock { get; init; }

    public bool Has(ReleaseDifference difference) => Release.Has(difference);

    public Duration RestartDelay(int triesSoFar) =>
        Duration.FromSeconds(Math.Min(MaxRestartWait, RestartConstant + ((long)triesSoFar * RestartFactor)));
}

/// <summary>The values of the setting EvaluateQueuedJobStarts.</summary>
internal enum QueuedJobTest
{
    None = 0,

    /// <summary>The condition, <c>run_window</c> and <c>exclude_calendar</c>.</summary>
    Conditions = 1,

    /// <summary>Those, and also <c>run_calendar</c> and <c>days_of_week</c>.</summary>
    ConditionsAndDays = 2,
}
