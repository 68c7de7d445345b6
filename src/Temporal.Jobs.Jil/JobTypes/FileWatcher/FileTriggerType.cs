using NodaTime;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;
using static Temporal.Jobs.Jil.Vocabulary.ValueKinds;

namespace Temporal.Jobs.Jil.JobTypes.FileWatcher;

/// <summary>The file trigger of later releases, which waits for a given kind of change to a file.</summary>
internal sealed class FileTriggerType : WatcherType
{
    public override string Name => "FT";
    public override JobType Kind => JobType.FileTrigger;

    public override IReadOnlyList<AttributeInfo> Attributes =>
    [
        .. base.Attributes,
        new("watch_file_recursive", Toggle) { After = "watch_interval" },
        new("watch_file_type", OneOf("CREATE", "UPDATE", "DELETE", "EXPAND", "SHRINK", "EXIST", "NOTEXIST", "GENERATE")),
        new("watch_no_change", Minutes),
    ];

    protected override FileWatch ReadWatch(string path, long minimumSize, AttributeSet attributes)
    {
        var change = Enum.Parse<FileChange>(attributes["watch_file_type"] ?? nameof(FileChange.Create), ignoreCase: true);
        var steady = attributes["watch_no_change"] is null && change == FileChange.Generate
            ? DefaultSteadySeconds
            : JobReader.Number(attributes["watch_no_change"]) * NodaConstants.SecondsPerMinute;
        return new(path, change, minimumSize, steady, JobReader.IsOn(attributes["watch_file_recursive"]));
    }
}
