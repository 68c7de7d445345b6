using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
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
        _job = this.Text("-J", "job", "The job whose status to print.", "-j");
        _global = this.Text("-G", "global", "The global whose value to print.");
        _instance = this.Instance();
        _format = this.With(new FormatOption());
        SetAction(parsed => parsed.Has(_job) == parsed.Has(_global)
            ? throw new CommandException("give either a job (-J) or a global (-G)")
            : caller.Use(parsed.GetValue(_instance), session => Report(session, parsed)));
    }

    private int Report(Session session, ParseResult parsed)
    {
        if (parsed.GetValue(_job) is { } name)
        {
            var status = session.Query(sql => JobQueries.StatusOf(sql, name))?.AutoSysName()
                ?? throw JobsException.UndefinedJob(name);
            Write(parsed, status, new { Job = name, Status = status });
        }
        else
        {
            name = parsed.GetRequiredValue(_global);
            var value = session.Query(sql => Catalog.GlobalValue(sql, name))
                ?? throw new CommandException($"the global {MessageText.Quote(name)} is not set");
            Write(parsed, value, new { Global = name, Value = value });
        }
        return 0;
    }

    private void Write(ParseResult parsed, string text, object json)
    {
        if (_format.IsJson(parsed)) JsonReport.WriteOne(_caller.Output, json);
        else _caller.WriteExact(text + "\n");
    }
}
