using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

internal sealed class AutorepCommand : CliCommand
{
    private readonly Caller _caller;
    private readonly AutorepFlags _flags;

    public AutorepCommand(Caller caller)
        : base(
            "autorep", "Report on jobs, queues, machines, globals, resources and other definitions.",
            "autorep -J ALL", "autorep -J nightly -d -r -1", "autorep -J ALL -q > backup.jil")
    {
        (_caller, _flags) = (caller, new(this));
        SetAction(parsed =>
        {
            Check(parsed);
            if (SavesTo(parsed) is not null && caller.SaveFile is null)
                throw new CommandException("-z and -f save files, which is not possible from here");
            return caller.Use(null, session => Report(session, parsed), parsed.GetValue(_flags.Address));
        });
    }

    public override IEnumerable<string> Normalize(IReadOnlyList<string> arguments) => _flags.Normalize(arguments);

    public override void Check(ParseResult parsed) => _flags.Check(parsed);

    /// <summary>The folder in which the report saves files, if it saves any.</summary>
    public string? SavesTo(ParseResult parsed) => _flags.SavesTo(parsed);

    private static CommandException Lacks(JobSelection selection, string what, NumberedMessage? numbered = null) =>
        new($"there is no {what} of {Printable.Line(selection.Name.Text)}") { Numbered = numbered };

    private int Report(Session session, ParseResult parsed)
    {
        // Only connecting is retried, since a report that failed midway has already printed a part.
        var tries = Math.Max(1, parsed.GetValue(_flags.Tries) ?? AutorepFlags.DefaultTries);
        Caller.RetryWhileUnreachable(tries, session.Database.Connect).Dispose();
        var sender = parsed.Has(_flags.Folder) ? session.Sender : null;
        return session.Read(sql =>
        {
            var context = new ReportContext(sql, _caller)
            {
                AsJil = parsed.Has(_flags.Query),
                AsJson = _flags.Format.IsJson(parsed),
                WithDetail = parsed.Has(_flags.Detail),
                IsNarrow = parsed.Has(_flags.Narrow),
            };
            var blobs = new BlobReport(context, SavesTo(parsed), sender);
            if (_flags.IsOnJobs(parsed)) ReportJobs(context, blobs, parsed);
            else ReportOthers(context, blobs, session, parsed);
            return 0;
        });
    }

    private void ReportOthers(ReportContext context, BlobReport blobs, Session session, ParseResult parsed)
    {
        var (catalog, machines) = (new CatalogReport(context), parsed.Pattern(_flags.Machine));
        if (parsed.Pattern(_flags.Resource) is { } resources) new ResourceReport(context).Write(resources, machines);
        else if (machines is not null && parsed.Has(_flags.Agents))
            AgentReport.Write(context, session.Database, catalog.Machines(machines));
        else if (machines is not null) catalog.WriteMachines(machines);
        else if (parsed.Pattern(_flags.Global) is { } globals) catalog.WriteGlobals(globals);
        else if (parsed.Pattern(_flags.External) is { } instances) catalog.WriteExternalInstances(instances);
        else if (parsed.Pattern(_flags.JobType) is { } types) catalog.WriteJobTypes(types);
        else if (parsed.Pattern(_flags.Profile) is { } profiles) catalog.WriteConnectionProfiles(profiles);
        else if (parsed.Pattern(_flags.Queue) is { } queued) QueueReport.Write(context, queued);
        else blobs.WriteGlobs(parsed.Pattern(_flags.Glob)!, parsed.GetValue(_flags.GlobType), parsed.Has(_flags.AsText));
    }

    private void ReportJobs(ReportContext context, BlobReport blobs, ParseResult parsed)
    {
        var (sql, selection) = (context.Sql, _flags.Jobs.Selection(parsed));
        _flags.Jobs.CheckExclusive(parsed, context.Has);
        var listed = selection.Tree(sql, parsed.GetValue(_flags.Levels) ?? int.MaxValue);
        if (listed.Count == 0 && !selection.IsAll && !MayBeEmpty()) throw _flags.Jobs.NoMatch(parsed);

        var (pages, inFull) = (listed.Chunk(JobQueries.PageSize), parsed.Has(_flags.Wide));
        if (context.AsJil)
        {
            var isLater = context.HasLaterLayouts;
            var jobs = pages.SelectMany(page => parsed.Has(_flags.Folder)
                ? JobQueries.Exports(sql, page).ToList().Select(blobs.SaveBlobsOf)
                : JobQueries.Exports(sql, page));
            context.Definitions.WriteJobs(isLater ? jobs.Select(job => InLaterForm(job, inFull)) : jobs);
        }
        else if (parsed.GetValue(_flags.Override) is { } number)
        {
            var overrides = pages.SelectMany(page => JobQueries.Overrides(sql, page, number)).ToList();
            if (overrides.Count == 0 && !MayBeEmpty()) throw Lacks(selection, number == 0 ? "override" : $"override #{number}");
            context.Definitions.WriteOverrides(overrides, context.Settings);
        }
        else
        {
            var report = new RunReport(sql, _caller.Output)
            {
                WithDetail = context.WithDetail,
                InJobZones = parsed.Has(_flags.JobZones),
            };
            var wanted = parsed.GetValue(_flags.Run) ?? 0;
            var rows = report.Read(listed, wanted);
            if (wanted != 0 && !rows.Any() && !MayBeEmpty())
                throw Lacks(selection, $"run {wanted}", Messages.InvalidRun(selection.Name.Text));
            if (context.AsJson) report.WriteJson(rows);
            else report.WriteText(rows, Layout());
        }

        bool MayBeEmpty() => selection.IsPattern && context.Has(ReleaseDifference.ExitCodes);

        ReportLayout Layout() =>
            ReportLayout.Read(InstanceHome.FromEnvironment()) with { IsWide = inFull, CutsNames = context.IsNarrow };
    }

    private static JobExport InLaterForm(JobExport job, bool conditionsInFull) => job with
    {
        Attributes = LaterExportForm.OfJob(job.Attributes, conditionsInFull),
        NextOverride = job.NextOverride is { } next
            ? next with { Changes = LaterExportForm.OfOverride(next.Changes, conditionsInFull) }
            : null,
    };
}
