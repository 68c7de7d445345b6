namespace Temporal.Jobs.Engine.Model;

/// <summary>An event from an operator or an application. It is stored as JSON: only add to it.</summary>
internal sealed record SentEvent(EventKind Kind)
{
    /// <summary>The value of SET_GLOBAL that removes the global.</summary>
    public const string DeleteGlobal = "DELETE";

    /// <summary>The last year in which an event can be due. In some zones a later time is beyond the range of dates.</summary>
    public const int LastYear = 9998;

    private const int HighestSignal = 64;
    private const int MaxTextLength = 4096;
    private const int MaxNameLength = 255;

    public string? Job { get; init; }
    public JobStatus? Status { get; init; }
    public Alarm? Alarm { get; init; }
    public string? Comment { get; init; }
    public int? QueuePriority { get; init; }
    public IReadOnlyList<int> Signals { get; init; } = [];
    public string? Global { get; init; }
    public string? Value { get; init; }
    public string? Machine { get; init; }

    /// <summary>For AGGREGATE: it deletes the statistics instead of bringing them up to date.</summary>
    public bool? DeletesStatistics { get; init; }

    /// <summary>For STOP_DEMON: true stops only the primary scheduler, false only the shadows, and null all of them.</summary>
    public bool? StopsPrimary { get; init; }

    /// <summary>
    /// Why the event is invalid in any instance, or null. Every entry point checks this, and so does the engine, since a stored
    /// event may come from an earlier release.
    /// </summary>
    public string? ValidationError() => InvalidCode() ?? MissingArgument(EventTable.Find(Kind)!) ?? InvalidValue();

    private string? InvalidCode() => this switch
    {
        _ when !Kind.IsDefined() => $"there is no event {(int)Kind}",
        _ when EventTable.Find(Kind) is null => $"{Kind.AutoSysName()} is the scheduler's own event and cannot be sent",
        { Status: { } status } when !status.IsDefined() => $"there is no status {(int)status}",
        { Alarm: { } alarm } when !alarm.IsDefined() => $"there is no alarm {(int)alarm}",
        _ => null,
    };

    private string? MissingArgument(EventDefinition definition)
    {
        var missing = definition switch
        {
            _ when definition.Requires(EventArguments.Job) && string.IsNullOrEmpty(Job) => "a job (-J)",
            _ when definition.Requires(EventArguments.Status) && !CanBeSet(Status) =>
                "a status (-s): RUNNING, STARTING, SUCCESS, FAILURE, TERMINATED or INACTIVE",
            _ when definition.Requires(EventArguments.Alarm) && Alarm is null => "an alarm's name (-A)",
            _ when definition.Requires(EventArguments.Comment) && string.IsNullOrEmpty(Comment) => "a text (-C)",
            _ when definition.Requires(EventArguments.QueuePriority) && QueuePriority is not >= 0 =>
                "a priority (-q) of 0 or more",
            _ when definition.Requires(EventArguments.Signals) && Signals is null or [] => "signal numbers (-k)",
            _ when definition.Requires(EventArguments.Global) && (string.IsNullOrEmpty(Global) || Value is null) =>
                "a name and a value (-G \"name=value\")",
            _ when definition.Requires(EventArguments.Machine) && string.IsNullOrEmpty(Machine) => "a machine (-N)",
            _ => null,
        };
        return missing is null ? null : $"{Kind.AutoSysName()} needs {missing}";
    }

    private string? InvalidValue() => this switch
    {
        { Kind: EventKind.SetGlobal, Global: { } name } when !IsGlobalName(name) =>
            "a global's name has at most 64 letters, digits and the signs _ . - #",
        _ when Signals is not { Count: <= 16 } || Signals.Any(signal => signal is 0 or < -HighestSignal or > HighestSignal) =>
            $"signals (-k) are at most 16 numbers from 1 to {HighestSignal}, negative for the whole process group",
        { Job.Length: > MaxNameLength } => "the job's name is too long",
        { Machine.Length: > MaxNameLength } => "the machine's name is too long",
        _ when new[] { Job, Comment, Global, Value, Machine }.Any(IsUnstorable) =>
            $"a comment or value has at most {MaxTextLength} characters, and no NUL or unpaired surrogate",
        _ => null,
    };

    public static bool CanBeSet(JobStatus? status) => status is JobStatus.Running or JobStatus.Starting or JobStatus.Success
        or JobStatus.Failure or JobStatus.Terminated or JobStatus.Inactive;

    private static bool IsGlobalName(string name) =>
        name.Length <= 64 && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' or '-' or '#');

    private static bool IsUnstorable(string? text) =>
        text is not null && (text.Length > MaxTextLength || !StorableText.IsStorable(text));
}
