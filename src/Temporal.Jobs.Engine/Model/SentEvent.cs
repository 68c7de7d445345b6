namespace Temporal.Jobs.Engine.Model;

/// <summary>An event from an operator or an application. It is stored as JSON: only add to it.</summary>
internal sealed record SentEvent(EventKind Kind)
{
    /// <summary>The value of SET_GLOBAL that removes the global.</summary>
    public const string DeleteGlobal = "DELETE";

    private const int HighestSignal = 64;
    private const int LongestText = 4096;

    public string? Job { get; init; }
    public JobStatus? Status { get; init; }
    public Alarm? Alarm { get; init; }
    public string? Comment { get; init; }
    public int? QueuePriority { get; init; }
    public IReadOnlyList<int> Signals { get; init; } = [];
    public string? Global { get; init; }
    public string? Value { get; init; }

    /// <summary>Why the event makes no sense whatever the instance holds, or null.</summary>
    public string? Fault() => Kind switch
    {
        EventKind.ExternalDependency => "EXTERNAL_DEPENDENCY is the scheduler's own event and cannot be sent",
        not (EventKind.StopDemon or EventKind.Comment or EventKind.Alarm or EventKind.SetGlobal) when string.IsNullOrEmpty(Job) =>
            $"{Kind.Word()} needs a job (-J)",
        EventKind.ChangeStatus when Status is not (JobStatus.Running or JobStatus.Starting or JobStatus.Success
            or JobStatus.Failure or JobStatus.Terminated or JobStatus.Inactive) =>
            "CHANGE_STATUS needs a status (-s): RUNNING, STARTING, SUCCESS, FAILURE, TERMINATED or INACTIVE",
        EventKind.Alarm when Alarm is null => "ALARM needs an alarm's name (-A)",
        EventKind.Comment when string.IsNullOrEmpty(Comment) => "COMMENT needs a text (-C)",
        EventKind.ChangePriority when QueuePriority is not >= 0 => "CHANGE_PRIORITY needs a priority (-q) of 0 or more",
        EventKind.SendSignal when Signals.Count == 0 => "SEND_SIGNAL needs signal numbers (-k)",
        EventKind.SetGlobal when string.IsNullOrEmpty(Global) || Value is null =>
            "SET_GLOBAL needs a name and a value (-G \"name=value\")",
        EventKind.SetGlobal when !IsGlobalName(Global) =>
            "a global's name has at most 64 letters, digits and the signs _ . - #",
        _ when Signals.Count > 16 || Signals.Any(signal => signal is 0 or < -HighestSignal or > HighestSignal) =>
            $"signals (-k) are at most 16 numbers from 1 to {HighestSignal}, negative for the whole process group",
        _ when Job?.Length > 255 => "the job's name is too long",
        _ when new[] { Job, Comment, Global, Value }.Any(IsUnstorable) =>
            $"a comment or value has at most {LongestText} characters, and no NUL",
        _ => null,
    };

    private static bool IsGlobalName(string name) =>
        name.Length <= 64 && name.All(letter => char.IsLetterOrDigit(letter) || letter is '_' or '.' or '-' or '#');

    private static bool IsUnstorable(string? text) => text is not null && (text.Length > LongestText || text.Contains('\0'));
}
