using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Client;

/// <summary>How a run of a job stands, or how it ended.</summary>
public sealed class JobRun
{
    private readonly RunSummary _run;

    internal JobRun(string job, RunSummary run) => (Job, _run) = (job, run);

    /// <summary>The job's name.</summary>
    public string Job { get; }

    /// <summary>Its status.</summary>
    public Status Status => (Status)_run.Status;

    /// <summary>The run's number, which a box shares with its members; 0 if the job never ran.</summary>
    public long Run => _run.Run;

    /// <summary>The number of the latest try, from 1.</summary>
    public int Try => _run.Try;

    /// <summary>When that try began to run, if it has.</summary>
    public DateTimeOffset? Start => _run.Start?.ToDateTimeOffset();

    /// <summary>When the run ended, if it has.</summary>
    public DateTimeOffset? End => _run.End?.ToDateTimeOffset();

    /// <summary>The exit code, if there is one.</summary>
    public int? ExitCode => _run.ExitCode;

    /// <summary>The machine that it was sent to, if any.</summary>
    public string? Machine => _run.Machine;
}
