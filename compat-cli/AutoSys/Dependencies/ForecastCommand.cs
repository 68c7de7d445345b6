using System.CommandLine;
using System.IO.Enumeration;
using NodaTime;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Rules;
using Temporal.Jobs.Engine.Simulation;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Dependencies;

internal sealed class ForecastCommand : CliCommand
{
    private const int FirstYear = 1900, LastYear = 9000;

    private readonly Caller _caller;
    private readonly JobFlags _jobs;
    private readonly Option<string> _machine, _from, _to;
    private readonly Option<bool> _earlier, _narrow, _sorted, _noHeader;
    private readonly FormatOption _format;

    public ForecastCommand(Caller caller)
        : base(
            "forecast", "List the runs that are expected in a period, by simulating onwards from the instance's present state.",
            "forecast -J ALL", "forecast -M db1 -F 01/16/2027", "forecast -J nightly -F \"01/02/2027 17:00-01/03/2027 17:00\"")
    {
        _caller = caller;
        _jobs = new(this, "A job or a box with its members, ALL (the default), or a pattern.");
        _machine = this.Text("-M", "machine", "Only the runs on this machine, real or virtual; or ALL, or a pattern.", "-m");
        _from = this.Text(
            "-F", "time", "The period's start, as \"MM/DD/YYYY [HH:MM]\", or START-END. By default, the next 24 hours.");
        _to = this.Text("-T", "time", "The period's end; by default, the end of the day of -F.");
        _earlier = this.Switch("-l", "Also list the runs that start before the period and are still going in it.");
        _narrow = this.Switch("-n", "Narrow columns, with names cut.");
        _sorted = this.Switch("-s", "In order of job name and then start, instead of start alone.");
        _noHeader = this.Switch("-h", "No header.");
        _format = this.With(new FormatOption());
        SetAction(parsed => caller.Use(null, session => Run(session.Database, parsed)));
    }

    /// <summary>AutoSys's manual writes times without quotes, so the words of one are joined.</summary>
    public override IEnumerable<string> Normalize(IReadOnlyList<string> arguments)
    {
        List<string> joined = [];
        foreach (var argument in arguments)
        {
            if (joined is [.., "-F" or "-T", _] && argument is "-" or [>= '0' and <= '9', ..]) joined[^1] += $" {argument}";
            else joined.Add(argument);
        }
        return joined;
    }

    private int Run(Database database, ParseResult parsed) => Ledger.Inspect(database, (processor, sql) =>
    {
        var settings = ReportSettings.Read(sql) with { Now = processor.Now };
        var (from, to) = PeriodOf(parsed, settings);
        var (jobs, isOnMachine) = Select(processor, sql, parsed);
        var report = new ForecastReport(_caller.Output, settings, parsed.Has(_narrow), jobs);
        var rows = Rows(processor, sql, jobs, from, to)
            .Where(row => isOnMachine(row.Run) && (row.Run.Start >= from || row.Run.IsUnderWay || parsed.Has(_earlier)));
        if (parsed.Has(_sorted)) rows = rows.OrderBy(row => row.Run.Job.Name, StringComparer.Ordinal);
        if (!_format.IsJson(parsed) && !parsed.Has(_noHeader)) report.WriteHeader(from, to);
        if (_format.IsJson(parsed)) report.WriteJson(rows);
        else report.Write(rows);
        return 0;
    });

    /// <summary>
    /// The live state says nothing of a time that has passed, so that part of the period is simulated by itself.
    /// </summary>
    private static IEnumerable<ForecastRow> Rows(Processor processor, Sql sql, List<Job> jobs, Instant from, Instant to)
    {
        var (now, live) = (processor.Now, LiveStateQueries.Read(sql));
        if (jobs.Count == 0) yield break;
        if (from < now)
        {
            var running = jobs.Where(job => job.Status == JobStatus.Running && to >= now)
                .ToDictionary(job => job.Name, job => job.State.LastStart ?? now);
            var past = new Processor(new(new StoredEstate(() => sql)), processor.Settings, processor.Instance, now);
            if (jobs.Count >= ForecastScope.ManyJobs) past.Estate.Jobs.All();
            var runs = new Forecaster(past, live)
                .RunsInThePast(
                    [.. jobs.Select(job => past.Estate.Jobs[job.Name]!)], from, Instant.Min(to, now - Duration.Epsilon));

            // A run that is really under way is listed once, below.
            foreach (var run in runs.Where(run => !running.TryGetValue(run.Job.Name, out var since) || run.End <= since))
                yield return new(run, IsPast: true);
        }
        if (to < now) yield break;
        var coming = new Forecaster(processor, live).Runs(jobs, Instant.Max(from, now), to);
        foreach (var run in coming) yield return new(run, IsPast: false);
    }

    private (Instant From, Instant To) PeriodOf(ParseResult parsed, ReportSettings settings)
    {
        var text = new PeriodText(settings);
        var (from, end) = parsed.GetValue(_from) is { } range ? text.Range(range) : (settings.Now, null);
        if (end is not null && parsed.Has(_to)) throw new CommandException("-F already gives the period's end, so leave -T out");
        if (parsed.GetValue(_to) is { } given) end = text.End(given);
        if (from.InUtc().Year is < FirstYear or > LastYear || end?.InUtc().Year > LastYear)
            throw new CommandException($"a forecast is for the years {FirstYear} to {LastYear}");

        var to = end ?? (parsed.Has(_from)
            ? settings.Zone.AtStartOfDay(from.InZone(settings.Zone).Date.PlusDays(1)).ToInstant() - Duration.FromSeconds(1)
            : from + Duration.FromDays(1));
        return to >= from
            ? (from, to)
            : throw new CommandException("the period ends before it starts") { Numbered = Messages.ToBeforeFrom };
    }

    private (List<Job> Jobs, Func<ExpectedRun, bool> IsOnMachine) Select(Processor processor, Sql sql, ParseResult parsed)
    {
        var selection = _jobs.Selection(parsed);
        var listed = selection.Tree(sql);
        var ids = listed.Select(each => each.Id).ToHashSet();
        if (ids.Count == 0 && !selection.IsPattern) throw _jobs.NoMatch(parsed);
        var jobs = ids.Count >= ForecastScope.ManyJobs
            ? processor.Estate.Jobs.All().Where(job => ids.Contains(job.Id)).ToList()
            : [.. JobQueries.Summaries(sql, [.. listed], run: 0).Select(job => processor.Estate.Jobs[job.Name]!)];
        if (parsed.Pattern(_machine) is not { IsAll: false } pattern) return (jobs, _ => true);

        // A machine needs no definition, so the names that jobs use count too.
        var known = processor.Estate.Jobs.All().SelectMany(MachinesOf)
            .Concat(Catalog.Machines(sql, NamePattern.All).Select(each => each.Name)).ToHashSet();
        var name = pattern.Text.ToLowerInvariant();
        var machines = known
            .Where(each => pattern.IsPattern
                ? FileSystemName.MatchesSimpleExpression(name.Replace('%', '*'), each) : each == name)
            .ToHashSet<string?>();
        if (machines.Count == 0 && !pattern.IsPattern)
        {
            throw new CommandException($"the machine {MessageText.Quote(pattern.Text)} is not defined, and no job names it")
            {
                Numbered = Messages.InvalidMachine(pattern.Text),
            };
        }
        return (
            jobs.FindAll(job => MachinesOf(job).Any(machines.Contains)),
            run => machines.Contains(run.Machine) || processor.CandidatesFor(run.Job.Definition.Machines)
                .Exists(place => place.Machine == run.Machine && machines.Contains(place.Pool)));

        IEnumerable<string> MachinesOf(Job job) => job.IsBox ? [] : processor.CandidatesFor(job.Definition.Machines)
            .Select(place => place.Machine).Concat(job.Definition.Machines.DefaultIfEmpty(Agents.Local));
    }
}
