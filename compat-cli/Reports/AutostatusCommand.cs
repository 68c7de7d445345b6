using System.CommandLine;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Client;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Reports;

internal sealed class AutostatusCommand : CliCommand
{
    private readonly Caller caller;
    private readonly Option<string> job, global, instance;
    private readonly FormatOption format;

    public AutostatusCommand(Caller caller)
        : base("autostatus", "Print a job's status or a global's value.", "autostatus -J nightly", "autostatus -G Today")
    {
        this.caller = caller;
        job = this.Text("-J", "job", "The job whose status to print.", "-j");
        global = this.Text("-G", "global", "The global whose value to print.");
        instance = this.Instance();
        format = this.With(new FormatOption());
        SetAction(parsed => parsed.Has(job) == parsed.Has(global)
            ? throw new CommandException("give either a job (-J) or a global (-G)")
            : caller.Use(parsed.GetValue(instance), session => Report(session, parsed)));
    }

    private int Report(Session session, ParseResult parsed)
    {
        if (parsed.GetValue(job) is { } name)
        {
            var status = (session.Ask(sql => JobQueries.StatusOf(sql, name)) ?? throw JobsException.UndefinedJob(name)).Word();
            Write(parsed, status, new { Job = name, Status = status });
        }
        else
        {
            name = parsed.GetRequiredValue(global);
            var value = session.Ask(sql => Catalog.GlobalValue(sql, name))
                ?? throw new CommandException($"the global {Wording.Quote(name)} is not set");
            Write(parsed, value, new { Global = name, Value = value });
        }
        return 0;
    }

    private void Write(ParseResult parsed, string text, object json)
    {
        if (format.IsJson(parsed)) JsonReport.WriteOne(caller.Output, json);
        else caller.WriteExact(text + "\n");
    }
}
