using System.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.Reports;

internal sealed class AutorepCommand : CliCommand
{
    private const int UsualTries = 3;

    private readonly Caller caller;
    private readonly JobFlags jobs;
    private readonly Option<string> machine, global, resource, external, address;
    private readonly Option<bool> summary, detail, query, jobZones, wide;
    private readonly Option<int?> overrideNumber, run, levels, tries;
    private readonly FormatOption format;

    public AutorepCommand(Caller caller)
        : base(
            "autorep", "Report on jobs, machines, globals and resources.",
            "autorep -J ALL", "autorep -J nightly -d -r -1", "autorep -J ALL -q > backup.jil")
    {
        this.caller = caller;
        jobs = new(this, "A job, ALL, or a pattern in which % is any text and _ any letter.");
        machine = this.Text("-M", "machine", "Machines, by name, ALL or pattern.", "-m");
        global = this.Text("-G", "global", "Globals, by name, ALL or pattern.");
        resource = this.Text("-V", "resource", "Resources, by name, ALL or pattern.");
        external = this.Text("-X", "instance", "External instances, by name, ALL or pattern, as JIL.");
        summary = this.Switch("-s", "A line for each; the default.");
        detail = this.Switch("-d", "Also a job's events, or a machine's jobs.");
        query = this.Switch("-q", "The definitions, as JIL.");
        overrideNumber = this.Number("-o", "number", "A job's override; 0 is the latest.");
        run =
            this.Number("-r", "run", "A run's number, or -1 for the run before the latest.", least: -int.MaxValue, aliases: "-R");
        levels = this.Number("-L", "levels", "How many levels of members to list; 0 is none.", aliases: "-l");
        jobZones = this.Switch("-t", "Times in each job's own time zone.");
        wide = this.Switch("-w", "Whole names in the 4.5 layout; the default layout never cuts one.");
        tries = this.Number("-N", "tries", $"How often to try to reach the database; {UsualTries} by default.");
        address = this.Address();
        format = this.With(new FormatOption());
        SetAction(parsed =>
        {
            CheckFlags(parsed);
            return caller.Use(null, session => Report(session, parsed), parsed.GetValue(address));
        });
    }

    private bool IsOnJobs(ParseResult parsed) => parsed.Has(jobs.Name) || jobs.Filters(parsed);

    private void CheckFlags(ParseResult parsed)
    {
        if (new[] { machine, global, resource, external }.Count(parsed.Has) + (IsOnJobs(parsed) ? 1 : 0) != 1)
            throw new CommandException("say what to report on with one of -J, -M, -G, -V and -X, as in 'autorep -J ALL'");
        if (new Option[] { summary, detail, query, overrideNumber }.Count(parsed.Has) > 1)
            throw new CommandException("give only one of -s, -d, -q and -o");
        if (!IsOnJobs(parsed) && new Option[] { overrideNumber, run, levels }.FirstOrDefault(parsed.Has) is { } stray)
            throw new CommandException($"{stray.Name} goes only with a report on jobs (-J)");
        if (parsed.Has(run) && (parsed.Has(query) || parsed.Has(overrideNumber)))
            throw new CommandException("-r goes only with -s and -d");
        if (parsed.Has(global) && parsed.Has(query))
            throw new CommandException("globals have no JIL, so -q has no meaning with -G");
    }

    private int Report(Session session, ParseResult parsed)
    {
        // Only connecting is tried again: a report that broke off has already printed a part.
        Caller.Persist(Math.Max(1, parsed.GetValue(tries) ?? UsualTries), session.Database.Connect).Dispose();
        return session.Read(sql =>
        {
            var catalog = new CatalogReport(sql, caller, parsed.Has(query), format.IsJson(parsed));
            if (parsed.Pattern(machine) is { } machines) catalog.WriteMachines(machines, parsed.Has(detail));
            else if (parsed.Pattern(global) is { } globals) catalog.WriteGlobals(globals);
            else if (parsed.Pattern(resource) is { } resources) catalog.WriteResources(resources);
            else if (parsed.Pattern(external) is { } instances) catalog.WriteExternalInstances(instances);
            else ReportJobs(sql, parsed);
            return 0;
        });
    }

    private void ReportJobs(Sql sql, ParseResult parsed)
    {
        var selection = jobs.Selection(parsed);
        var listed = selection.Tree(sql, parsed.GetValue(levels) ?? int.MaxValue);
        if (listed.Count == 0 && selection != JobSelection.All) throw jobs.NoMatch(parsed);

        var definitions = new DefinitionReport(caller, format.IsJson(parsed));
        var pages = listed.Chunk(JobQueries.PageSize);
        if (parsed.Has(query))
        {
            definitions.WriteJobs(pages.SelectMany(page => JobQueries.Exports(sql, page)));
        }
        else if (parsed.GetValue(overrideNumber) is { } number)
        {
            var overrides = pages.SelectMany(page => JobQueries.Overrides(sql, page, number)).ToList();
            if (overrides.Count == 0) throw Lacks(selection, number == 0 ? "override" : $"override #{number}");
            definitions.WriteOverrides(overrides, Zones.OfInstance(sql));
        }
        else
        {
            var report = new RunReport(sql, caller.Output) { WithDetail = parsed.Has(detail), InJobZones = parsed.Has(jobZones) };
            var wanted = parsed.GetValue(run) ?? 0;
            var rows = report.Read(listed, wanted);
            if (wanted != 0 && !rows.Any()) throw Lacks(selection, $"run {wanted}");
            if (format.IsJson(parsed)) report.WriteJson(rows);
            else report.WriteText(rows, ReportLayout.Read(InstanceHome.FromEnvironment()) with { IsWide = parsed.Has(wide) });
        }
    }

    private static CommandException Lacks(JobSelection selection, string what) =>
        new($"there is no {what} of {Printable.Line(selection.Name.Text)}");
}
