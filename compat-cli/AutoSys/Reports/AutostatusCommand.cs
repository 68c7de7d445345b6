using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

internal sealed class AutostatusCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly Option<string> _job, _global, _instance;
    private readonly FormatOption _format;

    public AutostatusCommand(Caller caller)
        : base("autostatus", "Print a job's status or a global's value.", "autostatus -J nightly", "autostatus -G Today")
    {
        _caller = caller;
        _job = this.Text("-J", "job", "The job whose status to print, or a pattern with % for several.", "-j");
        _global = this.Text("-G", "global", "The global whose value to print.");
        _instance = this.Instance();
        _format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            Check(parsed);
            return caller.Use(parsed.GetValue(_instance), session => session.Query(sql => Report(sql, parsed)));
        });
    }

    public override void Check(ParseResult parsed)
    {
        if (parsed.Has(_job) == parsed.Has(_global)) throw new CommandException("give either a job (-J) or a global (-G)");
    }

    private int Report(Sql sql, ParseResult parsed)
    {
        if (parsed.Pattern(_job) is { } jobs)
        {
            WriteStatuses(sql, jobs, _format.IsJson(parsed));
            return 0;
        }

        var name = parsed.GetRequiredValue(_global);
        var value = Catalog.GlobalValue(sql, name) ?? throw new CommandException(
            $"the global {MessageText.Quote(name)} is not set")
        {
            Numbered = Messages.InvalidGlobal(name),
        };
        if (_format.IsJson(parsed)) JsonReport.WriteOne(_caller.Output, new { Global = name, Value = value });
        else _caller.WriteExact(value + "\n");
        return 0;
    }

    private void WriteStatuses(Sql sql, NamePattern names, bool asJson)
    {
        var jobs = JobQueries.Statuses(sql, names);
        if (jobs.Count == 0 && !(names.IsPattern && Caller.ReleaseOf(sql).Has(ReleaseDifference.ExitCodes)))
            throw JobsException.UndefinedJob(names.Text);

        if (asJson)
        {
            var items = jobs.ConvertAll<object>(job => new { job.Job, Status = job.Shown.AutoSysName() });
            if (jobs is [var only] && only.Job == names.Text) JsonReport.WriteOne(_caller.Output, items[0]);
            else JsonReport.WriteAll(_caller.Output, items);
            return;
        }

        var showsMode = jobs.Exists(job => job.BesideNoExec is not null)
            && Caller.ReleaseOf(sql).Has(ReleaseDifference.NoExecBesideStatus);
        foreach (var job in jobs)
        {
            _caller.Output.WriteLine(showsMode && job.BesideNoExec is { } own
                ? $"{own.AutoSysName()}/{JobStatus.OnNoExec.AutoSysName()}"
                : job.Shown.AutoSysName());
        }
    }
}
