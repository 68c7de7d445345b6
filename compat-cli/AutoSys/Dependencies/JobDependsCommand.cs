using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Dependencies;

internal sealed class JobDependsCommand : CliCommand
{
    /// <summary>From this many jobs on, reading all jobs at once is cheaper than reading each by name.</summary>
    private const int ManyJobs = 500;

    private readonly Caller _caller;
    private readonly JobFlags _jobs;
    private readonly Option<bool> _current, _dependencies, _times;
    private readonly Option<string> _from, _to, _address;
    private readonly Option<int?> _levels;
    private readonly FormatOption _format;

    public JobDependsCommand(Caller caller)
        : base(
            "job_depends", "Report on what jobs wait for, what waits for them, and when they start.",
            "job_depends -c -J load", "job_depends -d -J nightly -L 1",
            "job_depends -t -J ALL -F \"01/01/2027 00:00\" -T \"01/02/2027 00:00\"")
    {
        _caller = caller;
        _current = this.Switch("-c", "Each condition's state now, and the dependent jobs; the default.");
        _dependencies = this.Switch("-d", "The starting conditions, with boxes' members below them.");
        _times = this.Switch("-t", "As -d, for the jobs and boxes that have a start time in a period.");
        _jobs = new(this, "A job, ALL (the default), or a pattern in which % is any text and _ any letter.");
        _from = this.Text("-F", "time", "The period's start, as \"MM/DD/[YY]YY HH:MM\"; now by default.");
        _to = this.Text("-T", "time", "The period's end; none by default.");
        _levels = this.Number("-L", "levels", "How many levels of members to list; 0 is none.", aliases: "-l");
        this.Switch("-w", "Has no effect, as names are never cut.");
        _address = this.Address();
        _format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            if (new[] { _current, _dependencies, _times }.Count(parsed.Has) > 1)
                throw new CommandException("give only one of -c, -d and -t");
            if (!parsed.Has(_times) && (parsed.Has(_from) || parsed.Has(_to)))
                throw new CommandException("-F and -T go only with -t");
            return caller.Use(
                null,
                session => Ledger.Inspect(session.Database, (processor, sql) => Report(processor, sql, parsed)),
                parsed.GetValue(_address));
        });
    }

    private int Report(Processor processor, Sql sql, ParseResult parsed)
    {
        var isTree = parsed.Has(_dependencies) || parsed.Has(_times);
        var period = parsed.Has(_times) ? PeriodOf(processor, parsed) : null;
        var selection = _jobs.Selection(parsed);
        var names = isTree || parsed.Has(_levels)
            ? selection.Tree(sql, parsed.GetValue(_levels) ?? int.MaxValue).Chunk(JobQueries.PageSize)
                .SelectMany(page => JobQueries.Summaries(sql, page, run: 0)).Select(job => (job.Name, job.Place.Depth)).ToList()
            : selection.Names(sql).ConvertAll(name => (Name: name, Depth: 0));
        if (names.Count == 0 && selection != JobSelection.All) throw _jobs.NoMatch(parsed);
        if (names.Count >= ManyJobs) processor.Estate.Jobs.All();

        var listed = names.ConvertAll(each => (Job: processor.Estate.Jobs[each.Name]!, each.Depth));
        if (isTree) new TreeReport(processor, period).Write(_caller.Output, listed, _format.IsJson(parsed));
        else new ConditionReport(processor).Write(_caller.Output, listed.Select(each => each.Job), _format.IsJson(parsed));
        return 0;
    }

    private ForecastPeriod PeriodOf(Processor processor, ParseResult parsed)
    {
        var period = new ForecastPeriod(Time(_from) ?? processor.Now, Time(_to));
        return period.To < period.From
            ? throw new CommandException($"-T is before {(parsed.Has(_from) ? "-F" : "now; give -F")}")
            : period;

        Instant? Time(Option<string> flag) =>
            parsed.GetValue(flag) is { } text ? SentEventText.ReadTime(text, processor.Zone, processor.Now) : null;
    }
}
