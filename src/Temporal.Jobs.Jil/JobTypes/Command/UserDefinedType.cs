using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.JobTypes.Command;

/// <summary>One of the types 0 to 9: a command job whose program <c>insert_job_type</c> gives.</summary>
internal sealed class UserDefinedType(string digit, JobTypeInfo command) : JobTypeInfo
{
    public override string Name => digit;

    public override JobTypeInfo Base => command;

    public override JobType Kind => JobType.Command;

    public override IReadOnlyList<string> Required { get; } = ["machine"];

    public override IReadOnlyList<AttributeInfo> Attributes => command.Attributes;

    public override JobDefinition Read(JobDefinition job, AttributeSet attributes) =>
        command.Read(job, attributes) with { UserType = digit };

    public override void Check(JobDefinition job, JilStatement source, ProblemList problems) =>
        command.Check(job, source, problems);
}
