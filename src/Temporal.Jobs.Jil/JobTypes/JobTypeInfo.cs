using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.JobTypes;

/// <summary>
/// What JIL knows of one job type: its name, its attributes and their checks. Each type has a folder here and a line in
/// <see cref="JobTypeTable"/>. The agent has a runner of the same name.
/// </summary>
internal abstract class JobTypeInfo
{
    /// <summary>The value of <c>job_type</c> in an export, in upper case.</summary>
    public abstract string Name { get; }

    /// <summary>Other spellings of the name, in upper case.</summary>
    public virtual IReadOnlyList<string> Aliases => [];

    /// <summary>The type whose attributes it has, if they are not its own.</summary>
    public virtual JobTypeInfo? Base => null;

    /// <summary>Only the types that the runners of release 0.1.0 serve override this.</summary>
    public virtual JobType Kind => JobType.Other;

    /// <summary>
    /// Its attributes beyond those in <see cref="JobAttributes"/>. If several types declare the same name, the first
    /// declaration is used for all of them.
    /// </summary>
    public abstract IReadOnlyList<AttributeInfo> Attributes { get; }

    /// <summary>The attributes that a job of this type must have, including <c>machine</c>.</summary>
    public abstract IReadOnlyList<string> Required { get; }

    /// <summary>Whether its jobs mostly wait, and may run in thousands. Their activities send heartbeats less often.</summary>
    public virtual bool MostlyWaits => false;

    /// <summary>Adds what is specific to this type. By default its attributes go to the agent's runner as text.</summary>
    /// <param name="job">The definition with the common attributes read.</param>
    /// <param name="attributes">The job's attributes that apply to this type.</param>
    public virtual JobDefinition Read(JobDefinition job, AttributeSet attributes) =>
        job with { TypeAttributes = [.. attributes.Values.Where(value => Declares(value.Name))] };

    /// <summary>Checks the attributes together. Each value has already been checked against its kind.</summary>
    public virtual void Check(JobDefinition job, JilStatement source, ProblemList problems)
    {
    }

    public bool Declares(string attribute) => Attributes.Any(own => own.Name == attribute);
}
