using System.Diagnostics;
using Temporal.Jobs.Agent.Claims;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.JobTypes.FileWatcher;

/// <summary>Keeps a continuous trigger's hits in its claim, from where they are reported and the next agent goes on.</summary>
internal sealed class ContinuousWatcher(Claim claim, FileWatch watch, WatchBaseline baseline)
{
    private readonly AlertLog _log = new(claim);
    private readonly ContinuousRule _rule = new(watch, baseline.Files);
    private readonly Stopwatch _clock = Stopwatch.StartNew();

    /// <summary>Call it before each poll, so that a poll is never older than what is known.</summary>
    public void CatchUp()
    {
        foreach (var record in _log.Read())
            _rule.Accept(record);
    }

    public void Record(IReadOnlyDictionary<string, FileFacts> files)
    {
        try
        {
            if (_rule.Evaluate(files, _clock.Elapsed) is [_, ..] records)
                _log.Append(records);
        }
        catch (IOException)
        {
            // The disk is full. The next poll finds the same hits.
        }
    }
}
