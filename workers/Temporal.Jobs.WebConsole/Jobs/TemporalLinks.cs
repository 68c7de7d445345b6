using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Workflows;

namespace Temporal.Jobs.WebConsole.Jobs;

/// <summary>
/// Makes links to the Temporal UI. Each is a search, since the ledger stores no Temporal run id and a long run has several
/// executions.
/// </summary>
internal sealed class TemporalLinks(Uri? namespacePage, Processor processor, Job job)
{
    public Uri? ToRun(long run)
    {
        if (namespacePage is null || run == 0) return null;
        var id = Names.WorkflowId(processor.Instance, WorkflowKey.OfJob(processor.Estate.Jobs.RootOf(job).Name).Name);
        var query = $"WorkflowId=\"{id}\" AND {SearchKeys.Run.Name}={run}";
        return new($"{namespacePage.AbsoluteUri.TrimEnd('/')}/workflows?query={Uri.EscapeDataString(query)}");
    }
}
