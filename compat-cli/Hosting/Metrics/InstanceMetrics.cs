using Prometheus;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.Store.Watchdog;

namespace Temporal.Jobs.Cli.Hosting.Metrics;

/// <summary>
/// The whole instance's metrics. They are read from the ledger on each request, so they cost a step nothing, and every scheduler
/// reports the same. The names are fixed: dashboards rely on them.
/// </summary>
internal sealed class InstanceMetrics(Database database)
{
    private readonly Dictionary<JobStatus, long> _runs = [];
    private readonly Dictionary<Alarm, long> _raised = [];
    private long _counted = database.Use(History.LastPosition);

    /// <summary>Not safe for concurrent calls.</summary>
    public void AddTo(IMetricFactory metrics)
    {
        var now = database.Read(sql => new
        {
            Work = MetricsQueries.Workload(sql),
            Jobs = MetricsQueries.Jobs(sql),
            Alarms = MetricsQueries.Alarms(sql),
            Unsent = AlarmOutbox.Count(sql),
            Stalls = Stalls.Current(sql),
            Machines = MachineQueries.Summaries(sql).Where(machine => !machine.IsVirtual).CountBy(machine => machine.Status),
            Schedulers = SchedulerLocks.Read(sql),
            Changes = MetricsQueries.StatusChangesAfter(sql, _counted),
            Raised = MetricsQueries.AlarmsAfter(sql, _counted),
            Position = History.LastPosition(sql),
        });
        Add(_runs, now.Changes);
        Add(_raised, now.Raised);
        _counted = now.Position;

        Gauge("event_lag_seconds", "How long the oldest event that is due has waited.", now.Work.EventLag);
        Gauge("timer_lag_seconds", "How long the oldest start time or other timer that is due has waited.", now.Work.TimerLag);
        Gauge("events_due", "Events that are due and not yet applied.", now.Work.DueEvents);
        Gauge("events_future", "Events that wait for their time.", now.Work.FutureEvents);
        Gauge("orders_open", "Tries, kills, probes and mails that are under way.", now.Work.Orders);
        Gauge("webhook_backlog", "Alarms that the webhook has yet to take.", now.Unsent);
        Gauge("schedulers", "Schedulers that are up.", (now.Schedulers.Primary ? 1 : 0) + now.Schedulers.Shadows);

        var jobs = metrics.CreateGauge("tjobs_jobs", "Jobs in each status.", ["status"]);
        Each(now.Jobs, _ => true, (label, count) => jobs.WithLabels(label).Set(count));
        var machines = metrics.CreateGauge("tjobs_machines", "Real machines in each status.", ["status"]);
        Each(
            now.Machines.ToDictionary(each => each.Key, each => (long)each.Value), _ => true,
            (label, count) => machines.WithLabels(label).Set(count));
        var stalls = metrics.CreateGauge("tjobs_stalls", "Work that is late or stuck past the watchdog's limit.", ["kind"]);
        foreach (var kind in Enum.GetValues<StallKind>())
            stalls.WithLabels($"{kind}".ToLowerInvariant())
                .Set(now.Stalls.Where(each => each.Kind == kind).Sum(each => each.Count));
        var alarms = metrics.CreateGauge("tjobs_alarms", "Alarms that are not closed.", ["state"]);
        Each(now.Alarms, state => state != AlarmState.Closed, (label, count) => alarms.WithLabels(label).Set(count));
        var ended = metrics.CreateCounter("tjobs_runs_total", "Runs that have ended since this process started.", ["status"]);
        Each(_runs, Codes.HasEnded, (label, count) => ended.WithLabels(label).IncTo(count));
        var total = metrics.CreateCounter("tjobs_alarms_raised_total", "Alarms raised since this process started.", ["alarm"]);
        Each(_raised, _ => true, (label, count) => total.WithLabels(label).IncTo(count));

        void Gauge(string name, string help, double value) => metrics.CreateGauge($"tjobs_{name}", help).Set(value);
    }

    private static void Add<T>(Dictionary<T, long> totals, Dictionary<T, long> more) where T : notnull
    {
        foreach (var (code, count) in more) totals[code] = totals.GetValueOrDefault(code) + count;
    }

    /// <summary>Sets zeros too, since Prometheus sees no increase in a series that first appears with a count of one.</summary>
    private static void Each<T>(Dictionary<T, long> counts, Func<T, bool> isShown, Action<string, long> set)
        where T : struct, Enum
    {
        foreach (var code in Enum.GetValues<T>().Where(isShown)) set(code.AutoSysName(), counts.GetValueOrDefault(code));
    }
}
