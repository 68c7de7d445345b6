using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>Applies events straight through the engine, for tests that run no scheduler.</summary>
internal static class DirectEvents
{
    private static long _lastId;

    public static Task ApplyAsync(this LiveInstance live, params SentEvent[] events) => live.Ledger.ChangeAsync(change =>
        Array.ConvertAll(events, each => change.Processor.Apply(each, Interlocked.Increment(ref _lastId), change.Row.Now)));

    public static Task SetStatusAsync(this LiveInstance live, string job, JobStatus status) =>
        live.ApplyAsync(new SentEvent(EventKind.ChangeStatus) { Job = job, Status = status });

    public static Task RaiseAlarmAsync(this LiveInstance live, string? job, string text) =>
        live.ApplyAsync(new SentEvent(EventKind.Alarm) { Job = job, Alarm = Alarm.MaxRun, Comment = text });
}
