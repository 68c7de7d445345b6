using NodaTime;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>A job's date and time attributes.</summary>
internal sealed record DateConditions
{
    /// <summary>Empty means every day.</summary>
    public IReadOnlyList<IsoDayOfWeek> DaysOfWeek { get; init; } = [];

    /// <summary>In the order written, which pairs them with absolute deadlines.</summary>
    public IReadOnlyList<LocalTime> StartTimes { get; init; } = [];
    public IReadOnlyList<int> StartMinutes { get; init; } = [];
    public string? RunCalendar { get; init; }
    public string? ExcludeCalendar { get; init; }
    public RunWindow? RunWindow { get; init; }
    public IReadOnlyList<Deadline> MustStart { get; init; } = [];
    public IReadOnlyList<Deadline> MustComplete { get; init; } = [];

    public bool SetsStartTimes => StartTimes.Count > 0 || StartMinutes.Count > 0 || RunCalendar is not null;
}

internal sealed record RunWindow(LocalTime Opens, LocalTime Closes);

/// <summary>Minutes after the start time if relative; else after that day's midnight, which may pass 24 hours.</summary>
internal sealed record Deadline(int Minutes, bool IsRelative);
