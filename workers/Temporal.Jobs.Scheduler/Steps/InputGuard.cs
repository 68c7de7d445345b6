using System.Data.Common;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Scheduler.Steps;

/// <summary>One input made the engine throw, or led to a row that PostgreSQL refuses.</summary>
internal sealed class PoisonException(string input, Exception cause) : Exception($"{input}: {cause.Message}", cause)
{
    public string Input => input;
}

/// <summary>What the attempts at one commit have found out about its inputs.</summary>
internal sealed class PoisonInputs
{
    private const int MaxCauseLength = 500;

    private readonly Dictionary<string, (int Failures, string Cause)> _known = [];

    /// <summary>
    /// A commit's rows are normally written together. Once that has failed, they are written after each input, which shows the
    /// input that is at fault.
    /// </summary>
    public bool SavesEachInput { get; set; }

    public (int Failures, string Cause) this[string input] => _known.GetValueOrDefault(input, (0, ""));

    /// <summary>Neither an outage nor the database's set-up, such as a missing right, is an input's fault.</summary>
    public static bool MayBeCausedByInput(Exception error) =>
        FailureCause.IsRefusedData(error)
        || (error is not (DbException or StoreException or OutOfMemoryException) && !FailureCause.IsOutage(error));

    public void Add(PoisonException poison) => _known[poison.Input] =
        (this[poison.Input].Failures + 1, StorableText.From(poison.InnerException!.Message.TrimEnd('.'), MaxCauseLength));
}

/// <summary>
/// Applies a commit's inputs one by one. If one fails, the commit is rolled back and made again with a fallback in that input's
/// place, so that it holds up nothing else.
/// </summary>
internal sealed class InputGuard(LedgerChange change, PoisonInputs poisons)
{
    /// <summary>The history that has been written so far.</summary>
    public List<LedgerEvent> SavedEvents { get; } = [];

    /// <summary>
    /// Each time that the input has failed, the next of <paramref name="fallbacks"/> takes over, and is given the cause. If the
    /// last one fails too, so does the step.
    /// </summary>
    public void Apply(string input, Action apply, params Action<string>[] fallbacks)
    {
        var (failures, cause) = poisons[input];
        try
        {
            if (failures == 0) apply();
            else fallbacks[failures - 1](cause);
            if (poisons.SavesEachInput) Save();
        }
        catch (Exception error) when (failures < fallbacks.Length && PoisonInputs.MayBeCausedByInput(error))
        {
            throw new PoisonException(input, error);
        }
    }

    /// <summary>It names no job in its own column, since the job's name may be what the database refuses.</summary>
    public void Alarm(string text) => change.Processor.Raise(Engine.Model.Alarm.EventHandlerError, null, text);

    public void Save()
    {
        SavedEvents.AddRange(change.Processor.Estate.Events);
        change.Save();
    }
}
