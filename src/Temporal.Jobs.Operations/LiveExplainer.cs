using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Operations;

/// <summary>Adds to the engine's reasons the one that it cannot see: that no scheduler is at work.</summary>
internal static class LiveExplainer
{
    /// <summary>Null while events are being processed.</summary>
    public static string? SchedulerTrouble(Processor processor, Sql sql) =>
        SchedulerLocks.Read(sql).IsEmpty ? "none is running" : OverdueWork.Evidence(sql, processor.Zone);

    public static Reason WithSchedulerTrouble(this Reason reason, Processor processor, Sql sql) =>
        SchedulerTrouble(processor, sql) is { } evidence ? Explainer.WithoutScheduler(reason, evidence) : reason;
}
