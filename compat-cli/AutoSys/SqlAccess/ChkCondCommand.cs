using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.SqlAccess;

internal sealed class ChkCondCommand : CliCommand
{
    public ChkCondCommand(Caller caller)
        : base("chk_cond", "List the conditions that name a job that is not defined.", "chk_cond", "chk_cond nightly")
    {
        var job =
            new Argument<string?>("job") { Description = "The job to check; all by default.", Arity = ArgumentArity.ZeroOrOne };
        Arguments.Add(job);
        var flag = this.Text("-J", "job", "The same as the argument.", "-j");
        var (instance, format) = (this.Instance(), this.With(new FormatOption()));
        SetAction(parsed =>
        {
            var gaps = caller.Use(
                parsed.GetValue(instance), session => Find(session, parsed.GetValue(flag) ?? parsed.GetValue(job)));
            if (format.IsJson(parsed)) JsonReport.WriteAll(caller.Output, gaps);
            else gaps.ForEach(gap => caller.Output.WriteLine($"{gap.Job} depends on {gap.MissingJob}, which is not defined"));
        });
    }

    private static List<MissingDependency> Find(Session session, string? job) => session.Read(sql =>
        job is null || job.Equals("ALL", StringComparison.OrdinalIgnoreCase) || JobQueries.StatusOf(sql, job) is not null
            ? JobQueries.MissingDependencies(sql, job)
            : throw JobsException.UndefinedJob(job));
}
