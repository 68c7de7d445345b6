using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>The report of <c>autorep -Q</c>: the jobs in QUE_WAIT and RESWAIT, in the order of their turns.</summary>
internal static class QueueReport
{
    private const string None = "----";

    public static void Write(ReportContext context, NamePattern names)
    {
        var named = context.Found("job", names, new JobSelection(names).Names(context.Sql), Messages.InvalidJobName).ToHashSet();
        var (stored, row) = (new StoredEstate(() => context.Sql), InstanceRow.Read(context.Sql));
        var processor = new Processor(new(stored), row.Settings, instance: "", row.Now);
        var queued = stored.WaitingJobs().Where(job => job.Status is JobStatus.QueueWait or JobStatus.ResourceWait)
            .OrderBy(job => (job.Priority, job.State.Attempt?.Wait?.Turn)).Select(job => Read(processor, job)).ToList();
        var queues = queued.Where(job => named.Contains(job.Job)).SelectMany(QueuesOf).ToHashSet();
        queued.RemoveAll(job => !named.Contains(job.Job) && !queues.Overlaps(QueuesOf(job)));
        if (context.AsJson)
        {
            JsonReport.WriteAll(context.Caller.Output, queued);
            return;
        }

        // A job has a line for each of its machines or resources, and each line is whole, for grep and awk.
        context.Table.Write(
            [
                .. from job in queued
                   from at in Enumerable.Range(0, Math.Max(1, Math.Max(job.Machines.Count, job.Resources.Count)))
                   select new Line(job, job.Machines.ElementAtOrDefault(at), job.Resources.ElementAtOrDefault(at)),
            ],
            '_',
            new Column<Line>("Pri", 3, line => line.Job.Priority),
            new("Job Name", context.IsNarrow ? 20 : 64, line => line.Job.Job) { IsName = true },
            new("ST", 2, line => ReportLayout.Abbreviation(Codes.Parse<JobStatus>(line.Job.Status)!.Value)),
            new("Load", 5, line => line.Job.Load),
            new("Mach Queue", 33, line => line.Queue?.Machine ?? None) { IsName = true },
            new("ST", 4, line => line.Queue is null ? None : line.Queue.IsOnline ? "ONLN" : "OFLN"),
            new("Curr/Max", 14, line => line.Queue is { } queue ? $"{queue.Load}/{(object?)queue.MaxLoad ?? "---"}" : None),
            new("Resource", 21, line => line.Need?.Resource ?? None) { IsName = true },
            new("Req/Avl", 9, line => line.Need is { } need ? $"{need.Requested}/{need.Available}" : None));
    }

    private static IEnumerable<string> QueuesOf(QueuedJob job) =>
        job.Machines.Select(each => $"machine {each.Machine}").Concat(job.Resources.Select(each => each.Resource));

    /// <summary>Priority 0 skips the queues of machines.</summary>
    private static QueuedJob Read(Processor processor, Job job) => new(
        job.Name, job.Status.AutoSysName(), job.Priority, job.Definition.JobLoad,
        processor.CandidatesFor(job.Priority == 0 ? [] : job.Definition.Machines).ConvertAll(place => new MachineQueue(
            place.Machine, processor.StatusOfMachine(place.Machine) == MachineStatus.Online,
            processor.Estate.MachineStates[place.Machine]?.Load ?? 0, place.MaxLoad)),
        processor.ResourceNeeds(job).ConvertAll(need => new ResourceQueue(
            need.Resource is { } resource ? ResourceReport.FullName(resource.Definition) : need.Key,
            need.Quantity, need.Resource?.Definition.Amount - need.Resource?.Used ?? 0)));

    private sealed record QueuedJob(
        string Job, string Status, int Priority, int Load, List<MachineQueue> Machines, List<ResourceQueue> Resources);

    private sealed record MachineQueue(string Machine, bool IsOnline, int Load, int? MaxLoad);

    private sealed record ResourceQueue(string Resource, int Requested, int Available);

    private sealed record Line(QueuedJob Job, MachineQueue? Queue, ResourceQueue? Need);
}
