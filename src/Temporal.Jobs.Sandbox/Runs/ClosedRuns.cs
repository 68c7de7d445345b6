namespace Temporal.Jobs.Sandbox.Runs;

/// <summary>Bounds memory by forgetting the runs that closed longest ago, in whichever namespace.</summary>
internal sealed class ClosedRuns
{
    private readonly Queue<Run> runs = [];
    private long bytes;

    public void Add(Run run)
    {
        runs.Enqueue(run);
        bytes += run.Log.Bytes;
        while (runs.Count > Limits.ClosedRuns || (bytes > Limits.ClosedRunBytes && runs.Count > 1))
        {
            var oldest = runs.Dequeue();
            bytes -= oldest.Log.Bytes;
            oldest.Space.Forget(oldest);
        }
    }
}
