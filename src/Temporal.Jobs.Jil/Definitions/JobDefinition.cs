using NodaTime;
using Temporal.Jobs.Jil.Conditions;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>The typed reading of a job's attributes. Null means unset; so does 0 for the run-time limits.</summary>
internal sealed record JobDefinition
{
    public required string Name { get; init; }

    /// <summary>What is stored and exported; every other property is read from it.</summary>
    public required AttributeSet Attributes { get; init; }

    public JobType Type { get; init; }

    /// <summary>For <see cref="JobType.Other"/>: the attributes of the job's type, which its work orders carry.</summary>
    public IReadOnlyList<AttributeValue> TypeAttributes { get; init; } = [];

    public string? BoxName { get; init; }
    public string? Owner { get; init; }
    public string? Description { get; init; }
    public string? Group { get; init; }
    public string? Application { get; init; }

    /// <summary>The <c>status</c> attribute, upper-case, such as ON_HOLD.</summary>
    public string? InitialStatus { get; init; }

    public Condition? Condition { get; init; }
    public Condition? BoxSuccess { get; init; }
    public Condition? BoxFailure { get; init; }
    public bool BoxTerminator { get; init; }
    public bool JobTerminator { get; init; }
    public bool AutoHold { get; init; }

    /// <summary>Zero deletes at once; null never.</summary>
    public Duration? AutoDelete { get; init; }

    /// <summary>Null while <c>date_conditions</c> is off.</summary>
    public DateConditions? Dates { get; init; }
    public string? TimeZone { get; init; }

    /// <summary>Lower-case, as host names ignore case. Empty when a <see cref="MachineChooser"/> is given.</summary>
    public IReadOnlyList<string> Machines { get; init; } = [];
    public string? MachineChooser { get; init; }
    public int JobLoad { get; init; }
    public int Priority { get; init; }
    public IReadOnlyList<ResourceRequest> Resources { get; init; } = [];

    public string? Command { get; init; }

    /// <summary>The digit of a user-defined type, whose command comes before <see cref="Command"/>.</summary>
    public string? UserType { get; init; }

    public string? Shell { get; init; }
    public string? Profile { get; init; }
    public string? StdIn { get; init; }
    public string? StdOut { get; init; }
    public string? StdErr { get; init; }
    public IReadOnlyList<EnvironmentVariable> Environment { get; init; } = [];
    public IReadOnlyList<SpaceCheck> SpaceChecks { get; init; } = [];
    public FileWatch? Watch { get; init; }
    public IReadOnlyList<ProcessLimit> Limits { get; init; } = [];

    /// <summary>Why <c>ulimit</c> cannot be read. Such a job is not refused, since release 0.1.0 stored any text.</summary>
    public string? LimitsError { get; init; }

    /// <summary>The same for a file trigger's size test.</summary>
    public string? WatchError { get; init; }

    public int MaxExitSuccess { get; init; }
    public IReadOnlyList<ExitCodeRange> SuccessCodes { get; init; } = [];
    public IReadOnlyList<ExitCodeRange> FailCodes { get; init; } = [];
    public int Retries { get; init; }
    public Duration? TermRunTime { get; init; }
    public Duration? MaxRunAlarm { get; init; }
    public Duration? MinRunAlarm { get; init; }
    public Duration? HeartbeatInterval { get; init; }
    public Duration? AverageRunTime { get; init; }
    public bool AlarmIfFail { get; init; } = true;

    /// <summary>Follows <c>alarm_if_fail</c> unless given, as in 4.5 that attribute covers both.</summary>
    public bool AlarmIfTerminated { get; init; } = true;
    public NotificationRule? Notification { get; init; }

    /// <summary>The conditions that are set, each with the name of its attribute.</summary>
    public IEnumerable<(string Attribute, Condition Condition)> Conditions()
    {
        if (Condition is not null)
            yield return ("condition", Condition);
        if (BoxSuccess is not null)
            yield return ("box_success", BoxSuccess);
        if (BoxFailure is not null)
            yield return ("box_failure", BoxFailure);
    }

    public IEnumerable<Atom> ConditionAtoms() => Conditions().SelectMany(each => each.Condition.Atoms);
}

/// <summary>
/// <see cref="Other"/> is any further type in <see cref="JobTypes.JobTypeTable"/>; the engine treats all of those alike.
/// <see cref="Unsupported"/> is a later type (SQL, FTP, SAP...) that is kept and exported but cannot run.
/// </summary>
internal enum JobType { Command, Box, FileWatcher, FileTrigger, Unsupported, Other }
