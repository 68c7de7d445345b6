using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Workflows;

namespace Temporal.Jobs.WebConsole.Jobs;

/// <summary>The ledger keeps no execution's id, and a long run has several, so a link is a search for them.</summary>
internal sealed class TemporalLinks(Uri? space, Processor processor, Job job)
{
    public Uri? ToRun(long run)
    {
        if (space is null || run == 0) return null;
        var id = Names.WorkflowId(processor.Instance, WorkflowKey.OfJob(processor.Estate.Jobs.RootOf(job).Name).Name);
        var query = $"WorkflowId=\"{id}\" AND {SearchKeys.Run.Name}={run}";
        return new($"{space.AbsoluteUri.TrimEnd('/')}/workflows?query={Uri.EscapeDataString(query)}");
    }
}
