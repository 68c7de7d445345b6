using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.JobTypes.Box;

/// <summary>A container of jobs. The engine runs it, so it has no machine and no runner.</summary>
internal sealed class BoxType : JobTypeInfo
{
    public override string Name => "BOX";
    public override IReadOnlyList<string> Aliases { get; } = ["B"];
    public override JobType Kind => JobType.Box;
    public override IReadOnlyList<string> Required => [];

    public override IReadOnlyList<AttributeInfo> Attributes =>
    [
        new("box_success", ValueKinds.Condition) { After = "condition" },
        new("box_failure", ValueKinds.Condition),
    ];

    public override JobDefinition Read(JobDefinition job, AttributeSet attributes) => job with
    {
        BoxSuccess = attributes["box_success"] is { } success ? ConditionReader.Read(success) : null,
        BoxFailure = attributes["box_failure"] is { } failure ? ConditionReader.Read(failure) : null,
    };
}
