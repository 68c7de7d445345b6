using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Dependencies;

internal sealed class JobDependsCommand : CliCommand
{
    /// <summary>From here on, reading every job at once is cheaper than asking for each.</summary>
    private const int ManyJobs = 500;

    private readonly Caller caller;
    private readonly JobFlags jobs;
    private readonly Option<bool> current, dependencies, times;
    private readonly Option<string> from, to, address;
    private readonly Option<int?> levels;
    private readonly FormatOption format;

    public JobDependsCommand(Caller caller)
        : base(
            "job_depends", "Report on what jobs wait for, what waits for them, and when they start.",
            "job_depends -c -J load", "job_depends -d -J nightly -L 1",
            "job_depends -t -J ALL -F \"01/01/2027 00:00\" -T \"01/02/2027 00:00\"")
    {
        this.caller = caller;
        current = this.Switch("-c", "Each condition's state now, and the dependent jobs; the default.");
        dependencies = this.Switch("-d", "The starting conditions, with boxes' members below them.");
        times = this.Switch("-t", "As -d, for the jobs and boxes that have a start time in a period.");
        jobs = new(this, "A job, ALL (the default), or a pattern in which % is any text and _ any letter.");
        from = this.Text("-F", "time", "The period's start, as \"MM/DD/[YY]YY HH:MM\"; now by default.");
        to = this.Text("-T", "time", "The period's end; none by default.");
        levels = this.Number("-L", "levels", "How many levels of members to list; 0 is none.", aliases: "-l");
        this.Switch("-w", "Has no effect, as names are never cut.");
        address = this.Address();
        format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            if (new[] { current, dependencies, times }.Count(parsed.Has) > 1)
                throw new CommandException("give only one of -c, -d and -t");
            if (!parsed.Has(times) && (parsed.Has(from) || parsed.Has(to)))
                throw new CommandException("-F and -T go only with -t");
            return caller.Use(
                null,
                session => Ledger.Inspect(session.Database, (engine, sql) => Report(engine, sql, parsed)),
                parsed.GetValue(address));
        });
    }

    private int Report(Processor engine, Sql sql, ParseResult parsed)
    {
        var isTree = parsed.Has(dependencies) || parsed.Has(times);
        var period = parsed.Has(times) ? PeriodOf(engine, parsed) : null;
        var selection = jobs.Selection(parsed);
        var names = isTree || parsed.Has(levels)
            ? selection.Tree(sql, parsed.GetValue(levels) ?? int.MaxValue).Chunk(JobQueries.PageSize)
                .SelectMany(page => JobQueries.Summaries(sql, page, run: 0)).Select(job => (job.Name, job.Place.Depth)).ToList()
            : selection.Names(sql).ConvertAll(name => (Name: name, Depth: 0));
        if (names.Count == 0 && selection != JobSelection.All) throw jobs.NoMatch(parsed);
        if (names.Count >= ManyJobs) engine.Estate.Jobs.All();

        var listed = names.ConvertAll(each => (Job: engine.Estate.Jobs[each.Name]!, each.Depth));
        if (isTree) new TreeReport(engine, period).Write(caller.Output, listed, format.IsJson(parsed));
        else new ConditionReport(engine).Write(caller.Output, listed.Select(each => each.Job), format.IsJson(parsed));
        return 0;
    }

    private ForecastPeriod PeriodOf(Processor engine, ParseResult parsed)
    {
        var period = new ForecastPeriod(Time(from) ?? engine.Now, Time(to));
        return period.To < period.From
            ? throw new CommandException($"-T is before {(parsed.Has(from) ? "-F" : "now; give -F")}")
            : period;

        Instant? Time(Option<string> flag) =>
            parsed.GetValue(flag) is { } text ? SentEventText.ReadTime(text, engine.Zone, engine.Now) : null;
    }
}
