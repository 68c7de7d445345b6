using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Cli.AutoSys.Dependencies;

/// <summary>The report of <c>job_depends -r</c>: the resources that jobs ask for, and whether they could have them now.</summary>
internal sealed class ResourceNeedReport(Processor processor, int nameWidth)
{
    private const string Nothing = "---";

    public void Write(TextWriter output, IEnumerable<Job> jobs, bool asJson) => new Table(output, asJson).Write(
        [.. jobs.Where(job => job.Definition.Resources.Count > 0).SelectMany(RowsOf)],
        '_',
        new Column<Row>("Job Name", Math.Max(24, nameWidth), row => row.Job),
        new("Resource Name", Math.Max(24, nameWidth), row => row.Resource),
        new("Type", 0, row => row.Type ?? Nothing),
        new("Machine", 0, row => row.Machine ?? Nothing),
        new("Required", 0, row => row.Required),
        new("Held", 0, row => row.Held),
        new("Available", 0, row => (object?)row.Available ?? "UNDEFINED"),
        new("Satisfied?", 0, row => row.Satisfied ? "Yes" : "No"));

    private IEnumerable<Row> RowsOf(Job job) => processor.ResourceNeeds(job).Select(need => new Row(
        job.Name,
        need.Resource?.Definition.Name ?? need.Key,
        need.Resource?.Definition.Type.ToString()[..1],
        need.Resource?.Definition.Machine,
        need.Quantity,
        need.Quantity - need.Missing,
        need.Resource is { } resource ? Math.Max(0, resource.Definition.Amount - resource.Used) : null,
        !need.IsShort()));

    private sealed record Row(
        string Job, string Resource, string? Type, string? Machine, int Required, int Held, int? Available, bool Satisfied);
}
