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
internal sealed record FileWatch(string Path, FileChange Change, long MinimumSize, int SteadySeconds, bool Recursive)
{
    /// <summary>Each hit is an alert, and the watch goes on until it is killed.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool Continuous { get; init; }

    /// <summary>A size that only has to be reached is <see cref="MinimumSize"/> instead.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public SizeTest? SizeTest { get; init; }

    /// <summary>Only the files of this user count. A name or a number.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? FileOwner { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public string? FileGroup { get; init; }

    /// <summary>A file that is there at the start need not be steady.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool EndsAtOnce { get; init; }
}

/// <summary>How far a file must grow or shrink.</summary>
internal sealed record SizeTest(SizeMeasure Measure, long Value);

/// <summary>To that size, by that many bytes, or by that share of the size before.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<SizeMeasure>))]
internal enum SizeMeasure { Size, Delta, Percent }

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
