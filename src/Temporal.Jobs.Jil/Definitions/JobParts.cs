using System.Text.Json.Serialization;

namespace Temporal.Jobs.Jil.Definitions;

internal sealed record ExitCodeRange(int Lowest, int Highest);

internal sealed record EnvironmentVariable(string Name, string Value);

/// <summary>One pair of <c>chk_files</c>.</summary>
internal sealed record SpaceCheck(string Path, long Kilobytes);

/// <summary>
/// What a watcher waits for. <see cref="SteadySeconds"/> is how long the file must stay unchanged: <c>watch_interval</c>
/// for a file watcher, <c>watch_no_change</c> for a file trigger.
/// </summary>
internal sealed record FileWatch(string Path, FileChange Change, long MinimumSize, int SteadySeconds, bool Recursive);

/// <summary><see cref="Arrive"/> is the classic file watcher; the rest are a file trigger's <c>watch_file_type</c>.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<FileChange>))]
internal enum FileChange { Arrive, Create, Update, Delete, Expand, Shrink, Exist, NotExist, Generate }

/// <summary>
/// Who gets an e-mail for which outcome. An empty <see cref="AlarmTypes"/> means no alarm; ALL means every one.
/// </summary>
internal sealed record NotificationRule
{
    public IReadOnlyList<string> OnSuccess { get; init; } = [];
    public IReadOnlyList<string> OnFailure { get; init; } = [];
    public IReadOnlyList<string> OnTerminated { get; init; } = [];
    public IReadOnlyList<string> OnAlarm { get; init; } = [];
    public IReadOnlyList<string> AlarmTypes { get; init; } = [];
    public string? Message { get; init; }

    /// <summary>The name of the glob that holds the mail's template.</summary>
    public string? Template { get; init; }
}
