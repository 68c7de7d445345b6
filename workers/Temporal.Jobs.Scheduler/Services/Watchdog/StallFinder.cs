using NodaTime;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Watchdog;
using Temporal.Jobs.Workflows;

namespace Temporal.Jobs.Scheduler.Services.Watchdog;

/// <summary>Lists what is late or stuck, with its cause, from the ledger and from this scheduler's own failures.</summary>
internal sealed class StallFinder(Sql sql, string instance, SchedulerHealth health, TimeSpan limit, Instant now)
{
    /// <summary>A failed step is repeated within seconds, so an older failure has been overcome on another scheduler.</summary>
    private static readonly TimeSpan StepFailureLifetime = TimeSpan.FromSeconds(45);

    public List<Stall> Find(bool hasWebhook)
    {
        foreach (var (key, _) in health.Steps.Where(step => step.Value.TimeSinceLast > StepFailureLifetime))
            health.Steps.TryRemove(key, out _);

        List<Stall> late = [.. LateWork.Find(sql, limit), .. LateWork.Kills(sql, limit)];
        var common = late.Count == 0 ? null : CommonCause();
        return
        [
            .. late.Select(stall => stall with { Cause = common ?? CauseOf(stall) }),
            .. Workflows(),
            .. Services(),
            .. hasWebhook ? Webhook() : [],
        ];
    }

    /// <summary>A cause that holds up everything.</summary>
    private string? CommonCause() =>
        health.Temporal.Outage is { } outage ? $"Temporal cannot be reached: {outage.Cause}" : LateWork.Blocker(sql);

    private string CauseOf(Stall stall) =>
        (stall.Workflow is { } key ? FailureOf(new(key))?.Cause : null)
        ?? (health.Signals is { } refusal ? $"Temporal does not take the scheduler's signals: {refusal.Cause}" : null)
        ?? (stall is { Kind: StallKind.Start, Job: { } job } ? LateWork.WhyStartIsLate(sql, job) : stall.Cause)
        ?? (health.Steps.Values.FirstOrDefault() is { } step ? $"steps fail: {step.Cause}" : null)
        ?? FailingLoops().Select(loop => $"a scheduler cannot {loop.Key}: {loop.Value.Cause}").FirstOrDefault()
        ?? "its workflow has not made a step; a scheduler or Temporal may be overloaded";

    private OngoingFailure? FailureOf(WorkflowKey key) => health.Steps.TryGetValue(key, out var step)
        ? step with { Cause = $"its step keeps failing: {step.Cause}" }
        : health.Workflows.TryGetValue(key, out var workflow)
            ? workflow with { Cause = $"the workflow {Names.WorkflowId(instance, key.Name)} is stuck, as {workflow.Cause}" }
            : null;

    private IEnumerable<Stall> Workflows()
    {
        List<Stall> stuck =
        [
            .. from key in health.Steps.Keys.Union(health.Workflows.Keys)
               let failure = FailureOf(key)
               where failure?.Age > limit
               orderby failure.Since
               let what = $"{key.Job ?? key.Name} makes no progress"
               select Of(StallKind.Workflow, key.Name, failure, what) with { Job = key.Job },
        ];
        return Stall.Capped(stuck, stuck.Count, "workflows make no progress");
    }

    private IEnumerable<KeyValuePair<string, OngoingFailure>> FailingLoops() =>
        health.Loops.Where(loop => !LoopSupervisor.HasRecovered(loop.Value));

    private IEnumerable<Stall> Services()
    {
        var scheduler = $"The scheduler on {Environment.MachineName}";
        if (health.Temporal.Outage is { } outage && outage.Age > limit)
            yield return Of(StallKind.Temporal, Environment.MachineName, outage, $"{scheduler} cannot reach Temporal");
        foreach (var (purpose, loop) in FailingLoops())
            yield return Of(StallKind.Service, purpose, loop, $"{scheduler} cannot {purpose}");
    }

    private IEnumerable<Stall> Webhook()
    {
        if (AlarmOutbox.Failures(sql) is not { } failed || (now - failed.Since).ToTimeSpan() <= limit) yield break;
        var oldest = failed.Number is { } number ? $"alarm {number}" : "an alarm";
        var what = $"The webhook has not taken {oldest}{(failed.Count > 1 ? $" and {failed.Count - 1} more" : "")}";
        yield return new(StallKind.Webhook, "alarms", failed.Since, what) { Cause = failed.Failure };
    }

    /// <summary>The time is put on the database's clock, which may differ from this machine's.</summary>
    private Stall Of(StallKind kind, string subject, OngoingFailure failing, string what) =>
        new(kind, subject, now - Duration.FromTimeSpan(failing.Age), what) { Cause = failing.Cause };
}
