using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Conditions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.ConsoleQueries;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>The routes that list jobs and their latest runs.</summary>
internal static class JobLists
{
    private const string Element = "job";
    private const int PageSize = 2000;

    private static readonly Field<JobListRow>[] Common =
    [
        new("name", job => job.Name),
        new("jobType", job => job.Attributes["job_type"]),
        new("boxName", job => job.Box ?? ""),
        new("status", job => (int)job.Run.Status, FieldKind.JobStatus),
        new("strStatus", job => job.Run.Status.AutoSysName()),
        Attribute("machine"),
    ];

    private static readonly Field<JobListRow>[] OfJob =
        [.. Common, Attribute("owner"), Attribute("group"), Attribute("application"), Attribute("description")];

    private static readonly Field<JobListRow>[] OfRun =
    [
        .. Common,
        new("runMachine", job => job.Run.Machine ?? ""),
        new("runNum", job => job.Run.Run, FieldKind.Number),
        new("ntry", job => job.Run.Try, FieldKind.Number),
        new("startTime", job => job.Run.Start, FieldKind.Time),
        new("endTime", job => job.Run.End, FieldKind.Time),
        new("exitCode", job => job.Run.End is null || job.Run.ExitCode == ExitCodes.None ? null : job.Run.ExitCode,
            FieldKind.Number),
        new("nextStartTime", job => job.NextStart, FieldKind.Time),
    ];

    public static FieldSet<JobListRow> Fields { get; } = new(Element, [.. OfJob, .. OfRun]);

    /// <summary>Clients search an answer for this message's number.</summary>
    public static ApiException Undefined(string name) => ApiException.Missing($"{Messages.InvalidJobName(name)}");

    public static bool Exists(AewsRequest request, string name) =>
        request.User.Session.Query(sql => JobQueries.StatusOf(sql, name)) is not null;

    public static Task JobsAsync(AewsRequest request) => WriteAsync(request, OfJob);

    public static Task RunsAsync(AewsRequest request) => WriteAsync(request, OfRun);

    public static Task DependenciesAsync(AewsRequest request)
    {
        var name = request.NameInPath(each => Exists(request, each))!;
        var members = request.User.Inspect<Member[]>((processor, _) =>
        {
            var job = processor.Estate.Jobs[name] ?? throw Undefined(name);
            return
            [
                new("name", job.Name),
                new("condition", job.Saved.Attributes["condition"] ?? ""),
                new("predecessor", Predecessors(job).ToList()),
                new("successor", processor.Estate.Jobs.DependantsOf(job.Name)
                    .Where(other => Predecessors(other).Contains(job.Name)).Select(other => other.Name)
                    .Order(StringComparer.Ordinal).ToList()),
            ];
        });
        return request.Answer().WriteListAsync(Element, [members]);
    }

    private static IEnumerable<string> Predecessors(Job job) => (job.Saved.Condition?.Atoms ?? []).OfType<JobAtom>()
        .Select(atom => atom.Instance is null ? atom.Job : $"{atom.Job}^{atom.Instance}").Distinct();

    private static Field<JobListRow> Attribute(string name) => new(name, job => job.Attributes[name] ?? "");

    private static Task WriteAsync(AewsRequest request, Field<JobListRow>[] shown)
    {
        var hidesNoExec = request.User.Session.Query(InstanceRow.ReadRelease)?.Has(ReleaseDifference.NoExecBesideStatus) == true;
        var jobs = request.NameInPath(name => Exists(request, name)) is { } name
            ? One(request, name).Select(job => Shown(job, hidesNoExec))
            : Matching(request, hidesNoExec);
        return request.Answer().WriteListAsync(
            Element, jobs.Select(job => shown.Select(field => new Member(field.Name, field.Value(job)))));
    }

    /// <summary>Where no-exec is a mode beside the status, the web services show only the status.</summary>
    private static JobListRow Shown(JobListRow job, bool hidesNoExec) =>
        hidesNoExec && job.BesideNoExec is { } run ? job with { Run = run } : job;

    private static List<JobListRow> One(AewsRequest request, string name) => request.User.Inspect(
        (processor, sql) => JobList.Rows(sql, [(processor.Estate.Jobs[name] ?? throw Undefined(name)).Id]));

    /// <summary>Reads a page at a time, so that a slow client holds no connection to the database.</summary>
    private static IEnumerable<JobListRow> Matching(AewsRequest request, bool hidesNoExec)
    {
        var query = new ListQuery<JobListRow>(request, Fields);
        var (search, session) = (new JobSearch(query.Filter, hidesNoExec), request.User.Session);
        var rows = session.Read(sql => search.IsExact ? search.Ids(sql, query.Index, query.Count) : search.Ids(sql, 0, null))
            .Chunk(PageSize).SelectMany(page =>
            {
                request.Aborted.ThrowIfCancellationRequested();
                return session.Query(sql => JobList.RowsWithoutMembers(sql, page)).Select(job => Shown(job, hidesNoExec));
            });
        return search.IsExact ? rows : query.Select(rows);
    }
}
