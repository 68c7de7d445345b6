using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

internal sealed class AutorepCommand : CliCommand
{
    private const int DefaultTries = 3;

    private readonly Caller _caller;
    private readonly JobFlags _jobs;
    private readonly Option<string> _machine, _global, _resource, _external, _address;
    private readonly Option<bool> _summary, _detail, _query, _jobZones, _wide;
    private readonly Option<int?> _overrideNumber, _run, _levels, _tries;
    private readonly FormatOption _format;

    public AutorepCommand(Caller caller)
        : base(
            "autorep", "Report on jobs, machines, globals and resources.",
            "autorep -J ALL", "autorep -J nightly -d -r -1", "autorep -J ALL -q > backup.jil")
    {
        _caller = caller;
        _jobs = new(this, "A job, ALL, or a pattern in which % is any text and _ any letter.");
        _machine = this.Text("-M", "machine", "Machines, by name, ALL or pattern.", "-m");
        _global = this.Text("-G", "global", "Globals, by name, ALL or pattern.");
        _resource = this.Text("-V", "resource", "Resources, by name, ALL or pattern.");
        _external = this.Text("-X", "instance", "External instances, by name, ALL or pattern, as JIL.");
        _summary = this.Switch("-s", "A line for each; the default.");
        _detail = this.Switch("-d", "Also a job's events, or a machine's jobs.");
        _query = this.Switch("-q", "The definitions, as JIL.");
        _overrideNumber = this.Number("-o", "number", "A job's override; 0 is the latest.");
        _run =
            this.Number("-r", "run", "A run's number, or -1 for the run before the latest.", least: -int.MaxValue, aliases: "-R");
        _levels = this.Number("-L", "levels", "How many levels of members to list; 0 is none.", aliases: "-l");
        _jobZones = this.Switch("-t", "Times in each job's own time zone.");
        _wide = this.Switch("-w", "Whole names in the 4.5 layout; the default layout never cuts one.");
        _tries = this.Number("-N", "tries", $"How often to try to reach the database; {DefaultTries} by default.");
        _address = this.Address();
        _format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            CheckFlags(parsed);
            return caller.Use(null, session => Report(session, parsed), parsed.GetValue(_address));
        });
    }

    private bool IsOnJobs(ParseResult parsed) => parsed.Has(_jobs.Name) || _jobs.Filters(parsed);

    private void CheckFlags(ParseResult parsed)
    {
        if (new[] { _machine, _global, _resource, _external }.Count(parsed.Has) + (IsOnJobs(parsed) ? 1 : 0) != 1)
            throw new CommandException("say what to report on with one of -J, -M, -G, -V and -X, as in 'autorep -J ALL'");
        if (new Option[] { _summary, _detail, _query, _overrideNumber }.Count(parsed.Has) > 1)
            throw new CommandException("give only one of -s, -d, -q and -o");
        if (!IsOnJobs(parsed) && new Option[] { _overrideNumber, _run, _levels }.FirstOrDefault(parsed.Has) is { } stray)
            throw new CommandException($"{stray.Name} goes only with a report on jobs (-J)");
        if (parsed.Has(_run) && (parsed.Has(_query) || parsed.Has(_overrideNumber)))
            throw new CommandException("-r goes only with -s and -d");
        if (parsed.Has(_global) && parsed.Has(_query))
            throw new CommandException("globals have no JIL, so -q has no meaning with -G");
    }

    private int Report(Session session, ParseResult parsed)
    {
        // Only connecting is retried, since a report that failed midway has already printed a part.
        Caller.RetryWhileUnreachable(Math.Max(1, parsed.GetValue(_tries) ?? DefaultTries), session.Database.Connect).Dispose();
        return session.Read(sql =>
        {
            var catalog = new CatalogReport(sql, _caller, parsed.Has(_query), _format.IsJson(parsed));
            if (parsed.Pattern(_machine) is { } machines) catalog.WriteMachines(machines, parsed.Has(_detail));
            else if (parsed.Pattern(_global) is { } globals) catalog.WriteGlobals(globals);
            else if (parsed.Pattern(_resource) is { } resources) catalog.WriteResources(resources);
            else if (parsed.Pattern(_external) is { } instances) catalog.WriteExternalInstances(instances);
            else ReportJobs(sql, parsed);
            return 0;
        });
    }

    private void ReportJobs(Sql sql, ParseResult parsed)
    {
        var selection = _jobs.Selection(parsed);
        var listed = selection.Tree(sql, parsed.GetValue(_levels) ?? int.MaxValue);
        if (listed.Count == 0 && !selection.IsAll) throw _jobs.NoMatch(parsed);

        var definitions = new DefinitionReport(_caller, _format.IsJson(parsed));
        var pages = listed.Chunk(JobQueries.PageSize);
        if (parsed.Has(_query))
        {
            definitions.WriteJobs(pages.SelectMany(page => JobQueries.Exports(sql, page)));
        }
        else if (parsed.GetValue(_overrideNumber) is { } number)
        {
            var overrides = pages.SelectMany(page => JobQueries.Overrides(sql, page, number)).ToList();
            if (overrides.Count == 0) throw Lacks(selection, number == 0 ? "override" : $"override #{number}");
            definitions.WriteOverrides(overrides, Zones.OfInstance(sql));
        }
        else
        {
            var report = new RunReport(sql, _caller.Output)
            {
                WithDetail = parsed.Has(_detail),
                InJobZones = parsed.Has(_jobZones),
            };
            var wanted = parsed.GetValue(_run) ?? 0;
            var rows = report.Read(listed, wanted);
            if (wanted != 0 && !rows.Any()) throw Lacks(selection, $"run {wanted}");
            if (_format.IsJson(parsed)) report.WriteJson(rows);
            else report.WriteText(rows, ReportLayout.Read(InstanceHome.FromEnvironment()) with { IsWide = parsed.Has(_wide) });
        }
    }

    private static CommandException Lacks(JobSelection selection, string what) =>
        new($"there is no {what} of {Printable.Line(selection.Name.Text)}");
}
