using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>The typed reading of a monitor or a report.</summary>
internal sealed record MonitorDefinition(string Name, AttributeSet Attributes)
{
    private static readonly string[] StatusAttributes = ["starting", "running", "success", "failure", "terminated", "restart"];

    public bool IsReport => Letter("mode") == 'b';

    public bool AllEvents => IsOn("all_events");

    public bool AllStatuses => IsOn("all_status");

    public bool Alarms => IsOn("alarm");

    public IEnumerable<string> Statuses => StatusAttributes.Where(IsOn);

    /// <summary>Null for all jobs.</summary>
    public string? Job => NeedsJob ? Attributes["job_name"] : null;

    public bool WithMembers => Letter("job_filter") == 'b';

    public string? AfterTime => Attributes["after_time"];

    /// <summary>The default only where no time is given.</summary>
    public bool CurrentRunOnly => Values.Toggle(Attributes["currun"]) ?? AfterTime is null;

    public bool Sounds => IsOn("sound");

    public bool VerifiesAlarms => IsOn("alarm_verif");

    /// <summary>What the definition is missing in order to work, or null.</summary>
    public string? MissingPart =>
        Attributes["mode"] is null ? "a mode: m for a monitor or b for a report"
        : NeedsJob && Job is null ? "job_name with this job_filter"
        : AllEvents || AllStatuses || Alarms || Statuses.Any() ? null
        : $"something to track: all_events, all_status, alarm, {string.Join(", ", StatusAttributes)}";

    private bool NeedsJob => Letter("job_filter") is 'b' or 'j';

    private bool IsOn(string attribute) => Values.Toggle(Attributes[attribute]) == true;

    private char? Letter(string attribute) => Attributes[attribute] is [var first, ..] ? char.ToLowerInvariant(first) : null;
}
