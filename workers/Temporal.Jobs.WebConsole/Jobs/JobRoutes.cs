using System.ComponentModel;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store.ConsoleQueries;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.Operations;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.WebConsole.Jobs;

/// <summary>
/// <see cref="Boxes"/> are the enclosing boxes, outermost first. A refusal is null if the user has the permission.
/// </summary>
internal sealed record JobDetail(
    JobRow Job, IReadOnlyList<string> Boxes, IReadOnlyList<AttributeValue> Attributes, IReadOnlyList<AttributeValue>? Override,
    string Jil, string? ExecuteRefusal, string? EditRefusal, Uri? TemporalUrl);

/// <summary><see cref="Command"/> is the suggested remedy. If it only sends events, <see cref="Events"/> lists them.</summary>
internal sealed record Explanation(
    ReasonKind Kind, string Job, string Text, string? Command, IReadOnlyList<EventBody> Events, IReadOnlyList<Explanation> Causes)
{
    public static Explanation Of(Reason reason) => new(
        reason.Kind, reason.Job, reason.Text, reason.Remedy?.Command, [.. (reason.Remedy?.Events ?? []).Select(EventBody.Of)],
        [.. reason.Causes.Select(Of)]);
}

internal static class JobRoutes
{
    private const int MaxReasonDepth = 30;

    public static void Map(RouteGroupBuilder jobs)
    {
        jobs.MapGet("", List).Named("listJobs", "A page of the jobs that match every filter.");
        jobs.MapGet("/{name}", Detail).Named("getJob", "A job's state and definition.");
        jobs.MapGet("/{name}/why", Why).Named("explainJob", "Why a job has not started, down to the root causes.");
        jobs.MapGet("/{name}/graph", Graph).Named("getGraph", "A box's members, or the jobs before and after any other job.");
        jobs.MapGet("/{name}/runs", Runs).Named("listRuns", "A job's runs, newest first, with the tries of all inside it.");
    }

    private static JobPage List(
        User user,
        [Description("Text in the name, or a pattern with *.")] string? name,
        [Description("Statuses with commas between.")] string? status,
        [Description("One of the machines that the job names; * is any text.")] string? machine,
        [Description("The application; * is any text.")] string? application,
        [Description("Only the jobs directly in this box.")] string? box,
        [Description("Only the jobs in no box.")] bool? top,
        [Description("name (the default), defined, next_start or changed.")] string? order,
        int? offset, int? limit)
    {
        var list = new JobList
        {
            NameLike = string.IsNullOrEmpty(name) ? null : RequestValues.Search(name),
            Statuses = RequestValues.Words<JobStatus>(status, "status"),
            MachineLike = string.IsNullOrEmpty(machine) ? null : RequestValues.Pattern(machine),
            ApplicationLike = string.IsNullOrEmpty(application) ? null : RequestValues.Pattern(application),
            Box = box,
            IsTopLevel = top == true,
        };
        var page = user.Session.Read(
            sql => list.Page(sql, RequestValues.Offset(offset), RequestValues.Limit(limit), OrderOf(order)));
        return new(page.Jobs.ConvertAll(JobRow.Of), page.Total, page.Statuses);
    }

    private static JobListOrder OrderOf(string? order) => order switch
    {
        null or "name" => JobListOrder.Name,
        "defined" => JobListOrder.Defined,
        "next_start" => JobListOrder.NextStart,
        "changed" => JobListOrder.Changed,
        _ => throw ApiException.Invalid($"there is no order {MessageText.Quote(order)}"),
    };

    private static JobDetail Detail(User user, ConsoleOptions options, string name) => user.Inspect((processor, sql) =>
    {
        var (job, policy) = (RequestValues.Job(processor, name), user.PolicyIn(processor, sql));
        using var jil = new StringWriter();
        JilWriter.WriteJob(jil, job.Name, job.Saved.Attributes, depth: 0);
        return new JobDetail(
            JobRow.Of(JobList.Rows(sql, [job.Id])[0]), BoxesAround(processor, job), job.Saved.Attributes.Values,
            job.State.NextOverride?.Changes.Values, jil.ToString().TrimStart(),
            policy.WhyCannotExecute(job), policy.WhyCannotEdit(job),
            new TemporalLinks(options.TemporalUi, processor, job).ToRun(job.State.Run));
    });

    private static List<string> BoxesAround(Processor processor, Job job) =>
        processor.Estate.Jobs.BoxOf(job) is { } box ? [.. BoxesAround(processor, box), box.Name] : [];

    private static Explanation Why(User user, string name) => user.Inspect((processor, sql) => Explanation.Of(
        Explainer.Explain(processor, RequestValues.Job(processor, name), MaxReasonDepth).WithSchedulerTrouble(processor, sql)));

    private static Graph Graph(User user, string name) =>
        user.Inspect((processor, _) => new GraphBuilder(processor).Of(RequestValues.Job(processor, name)));

    private static RunHistory Runs(
        User user, ConsoleOptions options, string name, [Description("Only runs below this number.")] long? before, int? limit) =>
        user.Inspect((processor, sql) =>
        {
            var job = RequestValues.Job(processor, name);
            return RunHistory.Of(
                sql, job, before ?? long.MaxValue, RequestValues.Limit(limit, 25), new(options.TemporalUi, processor, job));
        });
}
