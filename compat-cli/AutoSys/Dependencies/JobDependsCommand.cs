using System.CommandLine;
using NodaTime;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Dependencies;

internal sealed class JobDependsCommand : CliCommand
{
    private const int WideName = 64;

    private readonly Caller _caller;
    private readonly JobFlags _jobs;
    private readonly Option<bool> _current, _dependencies, _times, _resources, _everyStart, _sorted, _wide;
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
        _current = this.Switch("-c", "Each condition's state now, and the dependent jobs; the default with AutoSysRelease 4.5.");
        _dependencies = this.Switch("-d", "The starting conditions, with boxes' members below them.");
        _times = this.Switch("-t", "As -d, for the jobs and boxes that have a start time in a period.");
        _resources = this.Switch("-r", "The resources that jobs ask for, and whether they are free.");
        _jobs = new(this, "A job, ALL (the default), or a pattern in which % is any text and _ any letter.");
        _from = this.Text("-F", "time", "The period's start, as \"MM/DD/[YY]YY HH:MM\"; now by default.");
        _to = this.Text("-T", "time", "The period's end; by default none, or with -e a day after its start.");
        _everyStart = this.Switch("-e", "With -t, every start time in the period.");
        _sorted = this.Switch("-s", "With -t, in order of next start.");
        _levels = this.Number("-L", "levels", "How many levels of members to list; 0 is none, and no number all.", aliases: "-l");
        _wide = this.Switch("-w", "Wide columns, from AutoSysRelease 11.3 on. Names are never cut.");
        _address = this.Address();
        _format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            Check(parsed);
            return caller.Use(
                null,
                session => Ledger.Inspect(session.Database, (processor, sql) => Report(processor, sql, parsed)),
                parsed.GetValue(_address));
        });
    }

    private Option<bool>[] Modes => [_current, _dependencies, _times, _resources];

    /// <summary>-L without a number is all levels.</summary>
    public override IEnumerable<string> Normalize(IReadOnlyList<string> arguments) => arguments.SelectMany((argument, at) =>
        argument is "-L" or "-l" && arguments.ElementAtOrDefault(at + 1) is null or ['-', > '9' or '-', ..]
            ? [argument, $"{int.MaxValue}"]
            : new[] { argument });

    public override void Check(ParseResult parsed)
    {
        if (Modes.Count(parsed.Has) > 1)
            throw new CommandException($"give only one of {(parsed.Has(_resources) ? "-c, -d, -r and -t" : "-c, -d and -t")}");
        if (!parsed.Has(_times) && (parsed.Has(_from) || parsed.Has(_to)))
            throw new CommandException("-F and -T go only with -t");
        if (!parsed.Has(_times) && (parsed.Has(_everyStart) || parsed.Has(_sorted)))
            throw new CommandException("-e and -s go only with -t");
    }

    private int Report(Processor processor, Sql sql, ParseResult parsed)
    {
        var settings =
            new ReportSettings(processor.Zone, DateFormat.Of(processor.Settings), processor.Settings.Release, processor.Now);
        if (!Modes.Any(parsed.Has) && settings.Has(ReleaseDifference.ExitCodes))
            throw new CommandException("give one of -c, -d, -r and -t") { Numbered = Messages.NoDependsMode };

        var isTree = parsed.Has(_dependencies) || parsed.Has(_times);
        var period = parsed.Has(_times) ? PeriodOf(settings, parsed) : null;
        var selection = _jobs.Selection(parsed);
        var names = isTree || parsed.Has(_levels)
            ? selection.Tree(sql, parsed.GetValue(_levels) ?? int.MaxValue).Chunk(JobQueries.PageSize)
                .SelectMany(page => JobQueries.Summaries(sql, page, run: 0)).Select(job => (job.Name, job.Place.Depth)).ToList()
            : selection.Names(sql).ConvertAll(name => (Name: name, Depth: 0));
        if (names.Count == 0 && !selection.IsAll && !(selection.IsPattern && settings.Has(ReleaseDifference.ExitCodes)))
            throw _jobs.NoMatch(parsed);
        if (names.Count >= ForecastScope.ManyJobs) processor.Estate.Jobs.All();

        var listed = names.ConvertAll(each => (Job: processor.Estate.Jobs[each.Name]!, each.Depth));
        var (jobs, asJson) = (listed.Select(each => each.Job), _format.IsJson(parsed));
        var nameWidth =
            parsed.Has(_wide) && (settings.Has(ReleaseDifference.ReportLayouts) || parsed.Has(_resources)) ? WideName : 0;
        if (isTree) new TreeReport(processor, settings, period, nameWidth).Write(_caller.Output, listed, asJson);
        else if (parsed.Has(_resources)) new ResourceNeedReport(processor, nameWidth).Write(_caller.Output, jobs, asJson);
        else new ConditionReport(processor, settings, nameWidth).Write(_caller.Output, jobs, asJson);
        return 0;
    }

    private ForecastPeriod PeriodOf(ReportSettings settings, ParseResult parsed)
    {
        var text = new PeriodText(settings);
        var from = parsed.GetValue(_from) is { } start ? text.Start(start) : settings.Now;
        Instant? to = parsed.GetValue(_to) is { } end ? text.End(end)
            : parsed.Has(_everyStart) ? from + Duration.FromDays(1) : null;
        return to < from
            ? throw new CommandException($"-T is before {(parsed.Has(_from) ? "-F" : "now; give -F")}")
            {
                Numbered = Messages.ToBeforeFrom,
            }
            : new(from, to) { ListsEveryStart = parsed.Has(_everyStart), IsSorted = parsed.Has(_sorted) };
    }
}
