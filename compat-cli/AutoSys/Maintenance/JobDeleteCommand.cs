using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Store.Maintenance;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

internal sealed class JobDeleteCommand : CliCommand
{
    public JobDeleteCommand(Caller caller)
        : base("job_delete", "Remove old records of who deleted which job. It deletes no job.", "job_delete -N 7")
    {
        var (days, instance, format) = (this.Days("-N", "records"), this.Instance(), this.With(new FormatOption()));
        SetAction(parsed =>
        {
            var age = parsed.GetValue(days) ?? throw new CommandException("give the days of records to keep (-N)");
            var removed = caller.Use(parsed.GetValue(instance), session => session.Query(sql => Archive.Deletions(sql, age)));
            if (format.IsJson(parsed)) JsonReport.WriteOne(caller.Output, new { Removed = removed });
            else caller.Output.WriteLine($"job_delete: {removed} removed");
        });
    }
}
