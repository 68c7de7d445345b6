using Temporalio.Api.Command.V1;
using Temporalio.Api.Failure.V1;

namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>Temporal's defaults for activity options, and its rules for retry policies.</summary>
internal static class ActivityRules
{
    public static ActivityTaskScheduledEventAttributes WithDefaults(ScheduleActivityTaskCommandAttributes requested)
    {
        var total = requested.ScheduleToCloseTimeout.IfSet();
        var attempt = Shorter(requested.StartToCloseTimeout.IfSet(), total);
        var policy = requested.RetryPolicy?.Clone() ?? new();
        var initial = policy.InitialInterval.IfSet() ?? TimeSpan.FromSeconds(1);
        policy.InitialInterval = Duration.FromTimeSpan(initial);
        policy.MaximumInterval = Duration.FromTimeSpan(policy.MaximumInterval.IfSet() ?? initial * 100);
        policy.BackoffCoefficient = policy.BackoffCoefficient >= 1 ? policy.BackoffCoefficient : 2;
        return new()
        {
            ActivityId = requested.ActivityId,
            ActivityType = requested.ActivityType,
            TaskQueue = requested.TaskQueue,
            Header = requested.Header,
            Input = requested.Input,
            ScheduleToCloseTimeout = total.ToWire(),
            ScheduleToStartTimeout = Shorter(requested.ScheduleToStartTimeout.IfSet(), total).ToWire(),
            StartToCloseTimeout = attempt.ToWire(),
            HeartbeatTimeout =
                (requested.HeartbeatTimeout.IfSet() is { } heartbeat ? Shorter(heartbeat, attempt) : null).ToWire(),
            RetryPolicy = policy,
        };
    }

    /// <summary>Whether a failed attempt is retried (<see cref="RetryState.InProgress"/>), and if not, why.</summary>
    public static RetryState RetryStateAfter(RetryPolicy policy, int attempt, Failure? failure) => failure switch
    {
        { TimeoutFailureInfo.TimeoutType: TimeoutType.ScheduleToStart or TimeoutType.ScheduleToClose } =>
            RetryState.NonRetryableFailure,
        { CanceledFailureInfo: not null } or { TerminatedFailureInfo: not null } => RetryState.NonRetryableFailure,
        { ServerFailureInfo.NonRetryable: true } => RetryState.NonRetryableFailure,
        { ApplicationFailureInfo.NonRetryable: true } => RetryState.NonRetryableFailure,
        { ApplicationFailureInfo.Type: { } type } when policy.NonRetryableErrorTypes.Contains(type) =>
            RetryState.NonRetryableFailure,
        _ when policy.MaximumAttempts > 0 && attempt >= policy.MaximumAttempts => RetryState.MaximumAttemptsReached,
        _ => RetryState.InProgress,
    };

    public static TimeSpan Backoff(RetryPolicy policy, int attempt, Failure? failure) =>
        failure?.ApplicationFailureInfo?.NextRetryDelay.IfSet() ?? TimeSpan.FromSeconds(Math.Min(
            policy.InitialInterval.ToTimeSpan().TotalSeconds * Math.Pow(policy.BackoffCoefficient, attempt - 1),
            policy.MaximumInterval.IfSet()!.Value.TotalSeconds));

    private static TimeSpan? Shorter(TimeSpan? one, TimeSpan? other) => one is null || other < one ? other : one;
}
