namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>Bounds memory by forgetting the runs that closed longest ago, in whichever namespace.</summary>
internal sealed class ClosedRuns
{
    private readonly Queue<Run> _runs = [];
    private long _bytes;

    public void Add(Run run)
    {
        _runs.Enqueue(run);
        _bytes += run.Log.Bytes;
        while (_runs.Count > Limits.ClosedRuns || (_bytes > Limits.ClosedRunBytes && _runs.Count > 1))
        {
            var oldest = _runs.Dequeue();
            _bytes -= oldest.Log.Bytes;
            oldest.Namespace.Forget(oldest);
        }
    }
}
