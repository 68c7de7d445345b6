using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;
using static Temporal.Jobs.Jil.Vocabulary.ValueKinds;

namespace Temporal.Jobs.Jil.JobTypes.FileWatcher;

/// <summary>The file trigger of later releases, which waits for a given kind of change to a file.</summary>
internal sealed class FileTriggerType : WatcherType
{
    private const string SizeType = "watch_file_change_type", SizeValue = "watch_file_change_value";

    public override string Name => "FT";
    public override JobType Kind => JobType.FileTrigger;

    public override IReadOnlyList<AttributeInfo> Attributes =>
    [
        .. base.Attributes,
        new("watch_file_recursive", Toggle) { After = "watch_interval" },
        new("watch_file_type", OneOf("CREATE", "UPDATE", "DELETE", "EXPAND", "SHRINK", "EXIST", "NOTEXIST", "GENERATE")),
        new("watch_no_change", Period),
    ];

    public override JobDefinition Read(JobDefinition job, AttributeSet attributes) =>
        base.Read(job, attributes) with { WatchError = ErrorIn(attributes) };

    public override void Check(JobDefinition job, JilStatement source, ProblemList problems)
    {
        base.Check(job, source, problems);
        if (job.WatchError is { } error)
            problems.Warning(source.PositionOf(SizeType, SizeValue), "invalid-value", $"{job.Name} will fail: {error}");
        if (job.Watch is not { } watch)
            return;
        if (SizeTestIn(job.Attributes) is { } test && !Applies(test, watch.Change))
            Idle(SizeValue);
        if (JobReader.IsOn(job.Attributes["continuous"]) && !watch.Continuous)
            Idle("continuous");

        void Idle(string name) => problems.Warning(
            source.PositionOf(name), AttributeInfo.NotActedOn,
            $"{name} is kept but not acted on with watch_file_type {watch.Change.ToString().ToUpperInvariant()}");
    }

    protected override FileWatch ReadWatch(string path, long minimumSize, AttributeSet attributes)
    {
        var change = Enum.Parse<FileChange>(attributes["watch_file_type"] ?? nameof(FileChange.Create), ignoreCase: true);
        var steady = attributes["watch_no_change"] is null && change == FileChange.Generate
            ? DefaultSteadySeconds
            : Values.Seconds(attributes["watch_no_change"]) ?? 0;
        var test = SizeTestIn(attributes) is { } given && Applies(given, change) ? given : null;
        var isMinimum = test is { Measure: SizeMeasure.Size } && change != FileChange.Shrink;
        var recursive = JobReader.IsOn(attributes["watch_file_recursive"]);
        return new(path, change, isMinimum ? Math.Max(minimumSize, test!.Value) : minimumSize, steady, recursive)
        {
            SizeTest = isMinimum ? null : test,
            Continuous = JobReader.IsOn(attributes["continuous"]) && change is not (FileChange.Exist or FileChange.NotExist),
            FileOwner = attributes["watch_file_owner"],
            FileGroup = attributes["watch_file_groupname"],
        };
    }

    /// <summary>Null for a value of 0, which exports give for a trigger without a test.</summary>
    private static SizeTest? SizeTestIn(AttributeSet attributes) =>
        MeasureIn(attributes) is { } measure && Values.Integer(attributes[SizeValue]) is > 0 and var value
            ? new(measure, value)
            : null;

    private static SizeMeasure? MeasureIn(AttributeSet attributes) => attributes[SizeType]?.ToUpperInvariant() switch
    {
        null or "SIZE" or "0" => SizeMeasure.Size,
        "DELTA" => SizeMeasure.Delta,
        "PERCENT" => SizeMeasure.Percent,
        _ => null,
    };

    private static bool Applies(SizeTest test, FileChange change) => change is FileChange.Expand or FileChange.Shrink
        || (change is FileChange.Create or FileChange.Generate && test.Measure == SizeMeasure.Size);

    private static string? ErrorIn(AttributeSet attributes) =>
        MeasureIn(attributes) is null ? $"{SizeType} {MessageText.Quote(attributes[SizeType]!)} is not SIZE, DELTA or PERCENT"
        : attributes[SizeValue] is { } value && Values.Integer(value) is not >= 0
            ? $"{SizeValue} {MessageText.Quote(value)} is not a whole number"
            : null;
}
