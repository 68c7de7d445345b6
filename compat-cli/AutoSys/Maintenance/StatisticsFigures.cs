using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

/// <summary>A column of <c>autoaggr</c>, and how it comes from one period's sums.</summary>
internal sealed record Figure(string Title, Func<List<EventSums>, decimal> Of);

/// <summary>The figures of <c>autoaggr</c>, with the names and in the order of AutoSys's manual.</summary>
internal static class StatisticsFigures
{
    public static Figure[] Jobs { get; } =
    [
        Statuses("STARTING", JobStatus.Starting), Statuses("RUNNING", JobStatus.Running), Statuses("SUCCESS", JobStatus.Success),
        Events("BYPASS", EventKind.Bypass), Statuses("FAILURE", JobStatus.Failure), Statuses("TERMINATED", JobStatus.Terminated),
        Statuses("ON_HOLD", JobStatus.OnHold), Events("OFF_HOLD", EventKind.OffHold), Statuses("ON_ICE", JobStatus.OnIce),
        Events("OFF_ICE", EventKind.OffIce), Events("ON_NOEXEC", EventKind.OnNoExec), Events("OFF_NOEXEC", EventKind.OffNoExec),
        Statuses("INACTIVE", JobStatus.Inactive), Statuses("RESTART", JobStatus.Restart),
    ];

    public static Figure[] Alarms { get; } =
    [
        new("AVERAGE RESPONSE TIME", sums => Mean(sums.Sum(each => each.ResponseTime), sums.Sum(each => each.Answered))),
        Count("TOTAL ALARMS", each => each.Kind == EventKind.Alarm),
        new("UNANSWERED", sums => sums.Where(each => each.Kind == EventKind.Alarm).Sum(each => each.Events - each.Answered)),
        Raised("JOB FAILURE", Alarm.JobFailure), Raised("JOB TERMINATED", Alarm.JobTerminated),
        Raised("START FAILURE", Alarm.StartJobFail), Raised("MAX RETRY", Alarm.MaxRetries), Raised("MAX RUNTIME", Alarm.MaxRun),
        Raised("MIN RUNTIME", Alarm.MinRun), Raised("DATABASE ROLLOVER", Alarm.DatabaseRollover),
        Raised("SCHEDULER FAILOVER", Alarm.SchedulerRollover), Raised("SCHEDULER SHUTDOWN", Alarm.SchedulerShutdown),
    ];

    public static Figure[] Scheduler { get; } =
    [
        Statuses("JOB RUNS", JobStatus.Running), Statuses("JOB FAILURES", JobStatus.Failure, JobStatus.Terminated),
        Events("JOB FORCE START", EventKind.ForceStartJob), Events("KILL JOB", EventKind.KillJob),
        new("SERVICE DESK REQUESTS", sums => sums.Sum(each => each.ServiceDeskRequests)), Count("TOTAL EVENTS", _ => true),
        new("AVERAGE LATENCY", sums => Mean(sums.Sum(each => each.Latency), sums.Sum(each => each.Events))),
        new("MAX LATENCY", sums => Greatest(sums.Select(each => each.MaxLatency))),
        new("AVERAGE LAG TIME", sums => Mean(sums.Sum(each => each.Lag), sums.Sum(each => each.Events))),
        new("MAX LAG TIME", sums => Greatest(sums.Select(each => each.MaxLag))),
    ];

    private static Figure Count(string title, Func<EventSums, bool> counts) =>
        new(title, sums => sums.Where(counts).Sum(each => each.Events));

    private static Figure Statuses(string title, params JobStatus[] statuses) =>
        Count(title, each => each.Kind == EventKind.ChangeStatus && statuses.Contains((JobStatus)each.Code));

    private static Figure Events(string title, EventKind kind) => Count(title, each => each.Kind == kind && each.Code == 0);

    private static Figure Raised(string title, Alarm alarm) =>
        Count(title, each => each.Kind == EventKind.Alarm && each.Code == (int)alarm);

    private static decimal Mean(double seconds, long count) => count == 0 ? 0 : Math.Round((decimal)(seconds / count), 3);

    private static decimal Greatest(IEnumerable<double> seconds) => Math.Round((decimal)seconds.DefaultIfEmpty().Max(), 3);
}
