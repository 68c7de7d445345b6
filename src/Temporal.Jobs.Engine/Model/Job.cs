using NodaTime;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Model;

/// <summary>A job's identity, with its current definition and state. Only <see cref="JobIndex"/> changes it.</summary>
internal sealed class Job(long id, JobDefinition saved, JobState state)
{
    private const int BandWidth = 100;

    private (JobDefinition Saved, JobOverride Override, JobDefinition Merged)? _overridden;

    /// <summary>Survives a rename, and orders jobs as they were defined.</summary>
    public long Id { get; } = id;
    public JobDefinition Saved { get; set; } = saved;
    public JobState State { get; set; } = state;

    public string Name => Saved.Name;
    public JobStatus Status => State.Status;
    public bool IsBox => Saved.Type == JobType.Box;

    /// <summary>Started, or about to start. A busy job cannot be started again.</summary>
    public bool IsBusy => State.Attempt is not null || Status.CountsAsRunning();

    /// <summary>A job on no-exec goes through the usual statuses, but operators must see that it will not run.</summary>
    public JobStatus ShownStatus => State.NoExec && !IsBusy && !Status.IsSetAside() ? JobStatus.OnNoExec : Status;

    /// <summary>The saved definition with the override of the run in progress, or else of the next run.</summary>
    public JobDefinition Definition
    {
        get
        {
            var current = State.Attempt is { } attempt ? attempt.Override : State.NextOverride;
            if (current is null) return Saved;
            if (!ReferenceEquals(_overridden?.Saved, Saved) || !ReferenceEquals(_overridden?.Override, current))
                _overridden = (Saved, current, With(current));
            return _overridden!.Value.Merged;
        }
    }

    public int Priority => State.NextPriority ?? Definition.Priority;

    /// <summary>Priorities form bands of 100. A job that waits for load units blocks those of higher-numbered bands.</summary>
    public int Band => Priority / BandWidth;

    public bool RunsHere => State.Side is Side.Here or Side.Moved;

    /// <summary>The timer for a scheduler to fire. Those of a job that does not run here are the bridge's.</summary>
    public JobTimer? NextTimer => RunsHere ? FirstTimer : null;

    public JobTimer? FirstTimer => State.Timers.Count == 0 ? null : State.Timers[0];

    public Instant? NextStart => State.Timers.FirstOrDefault(timer => timer.Kind == TimerKind.StartTime)?.Due;

    public Instant? AwaitedWindowOpening => State.Timers.FirstOrDefault(timer => timer.Kind == TimerKind.WindowOpens)?.Due;

    /// <summary>The keys of the jobs, globals and calendars that the job depends on; see <see cref="DependencyKey"/>.</summary>
    public IReadOnlyList<string> DependencyKeys()
    {
        JobDefinition[] versions = State.NextOverride is { } next ? [Saved, With(next)] : [Saved];
        return [.. versions.SelectMany(DependencyKey.AllOf).Distinct()];
    }

    private JobDefinition With(JobOverride change) => JobReader.Read(Name, Saved.Attributes.WithOverride(change.Changes));
}
