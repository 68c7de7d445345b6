using NodaTime;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>The state that the rules share while they apply an input, and their references to one another.</summary>
internal sealed class RuleContext
{
    public RuleContext(Estate estate, EngineSettings settings, string instance, Instant now)
    {
        (Estate, Settings, Instance, Now) = (estate, settings, instance, now);
        Recorder = new(this);
        Conditions = new(this);
        Triggers = new(this);
        Timers = new(this);
        Starts = new(this);
        Admission = new(this);
        QueuedStarts = new(this);
        PendingJobs = new(this);
        Agents = new(this);
        Machines = new(this);
        Resources = new(this);
        Tries = new(this);
        Reports = new(this);
        Endings = new(this);
        Boxes = new(this);
        BoxEndings = new(this);
        Operator = new(this);
        Holds = new(this);
        NoExec = new(this);
        AutoSysJobs = new(this);
        Deletion = new(this);
    }

    public Estate Estate { get; }
    public JobIndex Jobs => Estate.Jobs;
    public EngineSettings Settings { get; }
    public string Instance { get; }
    public Instant Now { get; set; }

    /// <summary>Whether no scheduler is running. It is asked only when a job is saved after missing a start time.</summary>
    public Func<bool> IsSchedulerDown { get; set; } = () => false;

    public EventRecorder Recorder { get; }
    public Conditions Conditions { get; }
    public Triggers Triggers { get; }
    public JobTimers Timers { get; }
    public Starts Starts { get; }
    public Admission Admission { get; }
    public QueuedStarts QueuedStarts { get; }
    public PendingJobs PendingJobs { get; }
    public Agents Agents { get; }
    public Machines Machines { get; }
    public Resources Resources { get; }
    public Tries Tries { get; }
    public AgentReports Reports { get; }
    public Endings Endings { get; }
    public Boxes Boxes { get; }
    public BoxEndings BoxEndings { get; }
    public OperatorEvents Operator { get; }
    public Holds Holds { get; }
    public NoExec NoExec { get; }
    public AutoSysJobs AutoSysJobs { get; }
    public Deletion Deletion { get; }

    public long NextSequence() => ++Estate.LastSequence;

    public void Update(Job job, Func<JobState, JobState> change) => Jobs.Set(job, change(job.State));

    public void UpdateAttempt(Job job, Func<ActiveRun, ActiveRun> change) =>
        Jobs.Set(job, job.State with { Attempt = change(job.State.Attempt!) });

    /// <summary>Every status change goes through here. It is recorded and, by default, triggers the job's dependants.</summary>
    public void SetStatus(Job job, JobStatus status, string? text = null, Instant? at = null, bool triggers = true)
    {
        var before = job.Status;
        Jobs.Set(job, job.State with { Status = status, StatusAt = at ?? Now });
        Recorder.Status(job, status, text, at);
        if (job.ShownStatus != status && !Settings.Has(ReleaseDifference.NoExecBesideStatus))
            Recorder.Status(job, job.ShownStatus, at: at, passing: true);
        if (job.State.Side == Side.Moved) Estate.Outgoing.Add(new(job.Name) { Status = status, Triggers = triggers });
        if (triggers) Triggers.StatusChanged(job, before);
    }

    /// <summary>Queued jobs are admitted last, so that those who became ready together go in order of priority.</summary>
    public void Settle()
    {
        while (Triggers.EvaluateNext() || Admission.AdmitIfDue())
        {
        }
        Starts.InputSettled();
    }
}
