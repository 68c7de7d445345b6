using System.Globalization;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Orders;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Rules;

/// <summary>Makes the order that starts a try.</summary>
internal sealed class StartOrders(RuleContext context)
{
    /// <summary>The job with its user-defined type's command before its own, which gives the arguments.</summary>
    public JobDefinition WithTypeCommand(JobDefinition job) =>
        job.UserType is { } type && context.Estate.JobTypes[type]?["command"] is { } command
            ? job with { Command = $"{command} {job.Command}".TrimEnd() }
            : job;

    /// <summary>Null if nothing is wrong with the job's type. Takes the result of <see cref="WithTypeCommand"/>.</summary>
    public string? TypeFault(JobDefinition job) => job.UserType is not { } type ? null
        : context.Estate.JobTypes[type] is null ? $"the job type {type} is not defined"
        : string.IsNullOrWhiteSpace(job.Command) ? $"neither the job nor its type {type} has a command"
        : null;

    public StartOrder For(JobDefinition job, JobTry open, JobGlobals globals)
    {
        var order = Filled(new(open.Ticket!), job, open, globals);
        var needs = AgentFeatures.NeededBy(order);
        if (job.Type != JobType.Other && needs.Count == 0) return order;
        var type = job.Type == JobType.Other ? job.Attributes["job_type"]! : order.TypeName();
        var typed = new TypedStartOrder(order.Ticket, type, job.TypeAttributes) { Needs = needs.Count > 0 ? needs : null };
        return Filled(typed, job, open, globals);
    }

    private StartOrder Filled(StartOrder empty, JobDefinition job, JobTry open, JobGlobals globals)
    {
        var settings = context.Settings;
        var order = empty with
        {
            Owner = job.Owner,
            Command = job.Command,
            Watch = job.Watch is { Change: FileChange.Arrive, MinimumSize: 0 }
                && settings.Has(ReleaseDifference.WatcherEndsAtOnce)
                ? job.Watch with { EndsAtOnce = true }
                : job.Watch,
            Shell = job.Shell,
            Profile = job.Profile,
            ChainsProfiles = settings.Has(ReleaseDifference.ProfileChain),
            StdIn = FileIn(job.StdIn),
            StdOut = FileIn(job.StdOut),
            StdErr = FileIn(job.StdErr),
            Input = new JobBlobs(context).InputOf(job) is { } input ? BlobContent.Of(input) : null,
            Output = open.Output,
            Environment =
                settings.SetJobAttributeEnvironmentals ? [.. AttributeVariables(job, open), .. job.Environment] : job.Environment,
            SpaceChecks = job.SpaceChecks,
            HeartbeatSeconds = (int?)job.HeartbeatInterval?.TotalSeconds,
            Limits = job.Limits.Count > 0 ? job.Limits : null,
            MaxOutputMegabytes = settings.MaxOutputMegabytes,
            ZeroIsFailure = !AgentReports.Succeeds(0, job),
        };
        return settings.ShellParsesGlobals ? globals.SubstituteIn(order) : globals.AttachTo(order);
    }

    private static string? FileIn(string? text) => BlobReference.In(text) is null ? text : null;

    private static IEnumerable<EnvironmentVariable> AttributeVariables(JobDefinition job, JobTry open)
    {
        yield return new("__job_name", job.Name);
        if (job.BoxName is { } box) yield return new("__box_name", box);
        yield return new("__machine", job.Attributes["machine"] ?? "");
        yield return new("__run_machine", open.Machine!);
        if (job.Type == JobType.Command)
            yield return new("__max_exit_success", job.MaxExitSuccess.ToString(CultureInfo.InvariantCulture));
    }
}
