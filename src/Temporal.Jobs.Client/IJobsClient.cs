namespace Temporal.Jobs.Client;

/// <summary>
/// What an application can do with an instance. <see cref="JobsClient.ConnectAsync"/> gives the real one; depend on this
/// interface so that a test can replace it.
/// </summary>
public interface IJobsClient : IDisposable
{
    /// <summary>Applies JIL as the <c>jil</c> command does. Bad statements are in the result, and throw nothing.</summary>
    /// <param name="jil">The statements.</param>
    /// <param name="fileName">The name to give in problems.</param>
    /// <param name="cancel">Stops a load that has not begun.</param>
    Task<LoadResult> LoadAsync(string jil, string fileName = "jil", CancellationToken cancel = default);

    /// <summary>Stores an event, also while no scheduler is running. Events take effect in the order sent.</summary>
    Task<Receipt> SendAsync(EventRequest request, CancellationToken cancel = default);

    /// <summary>
    /// Waits for the end of the run that a start event began, through its retries. A run that is called off ends as
    /// inactive, on hold or on ice. It throws if the event started nothing, as when the job was already running.
    /// </summary>
    /// <param name="start">The receipt of a <see cref="EventType.StartJob"/> or a <see cref="EventType.ForceStartJob"/>.</param>
    /// <param name="cancel">Ends the wait, not the job.</param>
    Task<JobRun> WaitAsync(Receipt start, CancellationToken cancel = default);

    /// <summary>The job's status and its latest run; null if it is not defined.</summary>
    Task<JobRun?> GetStatusAsync(string job, CancellationToken cancel = default);

    /// <summary>The global's value; null if it is not set.</summary>
    Task<string?> GetGlobalAsync(string name, CancellationToken cancel = default);

    /// <summary>The cursor from which <see cref="FollowAsync"/> gives only what happens from now on.</summary>
    Task<long> GetCursorAsync(CancellationToken cancel = default);

    /// <summary>Gives each entry of the history after a cursor, once and in order, and waits for more until cancelled.</summary>
    /// <param name="cursor">The <see cref="HistoryEntry.Cursor"/> of the last entry that was handled; 0 for all.</param>
    /// <param name="cancel">Ends the sequence.</param>
    IAsyncEnumerable<HistoryEntry> FollowAsync(long cursor, CancellationToken cancel = default);
}
