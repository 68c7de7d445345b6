using NodaTime;

namespace Temporal.Jobs.Store.Watchdog;

/// <summary>The names are stored, and in lower case they are a metric's labels.</summary>
internal enum StallKind
{
    /// <summary>A sent event is due and not applied.</summary>
    Event,

    /// <summary>A start time, retry or deadline is due and has not fired.</summary>
    Timer,

    /// <summary>A start is decided, and its process has not begun.</summary>
    Start,

    /// <summary>A kill is ordered, and its try goes on.</summary>
    Kill,

    /// <summary>A workflow's task or step keeps failing.</summary>
    Workflow,

    /// <summary>One of a scheduler's loops keeps failing.</summary>
    Service,

    /// <summary>A scheduler cannot reach Temporal.</summary>
    Temporal,

    /// <summary>The webhook has not taken an alarm. Unlike the others, this holds up no job.</summary>
    Webhook,
}

/// <summary>Work that is late or stuck. <see cref="Subject"/> tells stalls of one kind apart.</summary>
internal sealed record Stall(StallKind Kind, string Subject, Instant Since, string What)
{
    /// <summary>The <see cref="Subject"/> of the summary stall, which stands for those beyond <see cref="MaxListed"/>.</summary>
    public const string Rest = "";

    /// <summary>How many of one kind are listed, and raise alarms of their own.</summary>
    public const int MaxListed = 50;

    public int Count { get; init; } = 1;
    public string? Job { get; init; }

    /// <summary>The key of the workflow that should do the work.</summary>
    public string? Workflow { get; init; }
    public string? Cause { get; init; }

    /// <summary>
    /// Keeps the oldest <see cref="MaxListed"/> of <paramref name="total"/> stalls, and adds a summary stall for any others.
    /// </summary>
    public static IEnumerable<Stall> Capped(IReadOnlyList<Stall> oldestFirst, int total, string plural) => total <= MaxListed
        ? oldestFirst
        : oldestFirst.Take(MaxListed).Append(
            new(oldestFirst[0].Kind, Rest, oldestFirst[MaxListed - 1].Since, $"{total - MaxListed} more {plural}")
            {
                Count = total - MaxListed,
            });
}
