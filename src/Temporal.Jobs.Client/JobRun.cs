using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Client;

/// <summary>How a run of a job stands, or how it ended.</summary>
public sealed class JobRun
{
    /// <summary>For an application's tests.</summary>
    /// <param name="job">The job's name.</param>
    /// <param name="status">Its status.</param>
    public JobRun(string job, Status status) => (Job, Status) = (job, status);

    internal JobRun(string job, RunSummary run)
        : this(job, (Status)run.Status)
    {
        (Run, Try, ExitCode, Machine) = (run.Run, run.Try, run.ExitCode, run.Machine);
        (Start, End) = (run.Start?.ToDateTimeOffset(), run.End?.ToDateTimeOffset());
    }

    /// <summary>The job's name.</summary>
    public string Job { get; }

    /// <summary>Its status.</summary>
    public Status Status { get; }

    /// <summary>The run's number, which a box shares with its members; 0 if the job never ran.</summary>
    public long Run { get; init; }

    /// <summary>The number of the latest try, from 1.</summary>
    public int Try { get; init; }

    /// <summary>When that try began to run, if it has.</summary>
    public DateTimeOffset? Start { get; init; }

    /// <summary>When the run ended, if it has.</summary>
    public DateTimeOffset? End { get; init; }

    /// <summary>The exit code, if there is one.</summary>
    public int? ExitCode { get; init; }

    /// <summary>The machine that it was sent to, if any.</summary>
    public string? Machine { get; init; }
}
