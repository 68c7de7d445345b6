using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Operations;

/// <summary>Adds a reason that the engine cannot see to its explanations: that no scheduler is working.</summary>
internal static class LiveExplainer
{
    /// <summary>Describes what is wrong with the schedulers, or returns null while events are being processed.</summary>
    public static string? SchedulerTrouble(Processor processor, Sql sql) =>
        SchedulerLocks.Read(sql).IsEmpty ? "none is running" : OverdueWork.DescribeOldest(sql, processor.Zone);

    public static Reason WithSchedulerTrouble(this Reason reason, Processor processor, Sql sql) =>
        SchedulerTrouble(processor, sql) is { } evidence ? Explainer.WithoutScheduler(reason, evidence) : reason;
}
