using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;
using static Temporal.Jobs.Jil.Vocabulary.AttributeTraits;

namespace Temporal.Jobs.Jil.JobTypes.FileWatcher;

/// <summary>What file watchers and file triggers share. Both are read into a <see cref="FileWatch"/>, for one runner.</summary>
internal abstract class WatcherType : JobTypeInfo
{
    protected const int DefaultSteadySeconds = 60;

    public override IReadOnlyList<string> Required { get; } = ["machine", "watch_file"];
    public override bool MostlyWaits => true;

    public override IReadOnlyList<AttributeInfo> Attributes =>
    [
        new("watch_file", ValueKinds.Path, Overridable | Quoted) { After = "notification_emailaddress_on_alarm" },
        new("watch_file_min_size", ValueKinds.Number(0, long.MaxValue), Overridable),
    ];

    public override JobDefinition Read(JobDefinition job, AttributeSet attributes) => attributes["watch_file"] is { } path
        ? job with { Watch = ReadWatch(path, Values.Integer(attributes["watch_file_min_size"]) ?? 0, attributes) }
        : job;

    public override void Check(JobDefinition job, JilStatement source, ProblemList problems)
    {
        if (job.Watch is not null && job.Machines.Count > 1)
            problems.Warning(source.PositionOf("machine"), "several-machines", $"{job.Name} watches on only one of its machines");
    }

    protected abstract FileWatch ReadWatch(string path, long minimumSize, AttributeSet attributes);
}
