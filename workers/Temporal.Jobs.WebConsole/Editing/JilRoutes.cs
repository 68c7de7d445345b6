using System.ComponentModel;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Jil.Definitions;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Alarms;
using Temporal.Jobs.Store.Reports;
using Temporal.Jobs.WebConsole.Hosting;
using Temporal.Jobs.WebConsole.SignIn;

namespace Temporal.Jobs.WebConsole.Editing;

internal sealed record JilText(string Jil);

internal sealed record JilChange(
    string Jil,
    [property: Description("That of a check: nothing is saved if any definition has changed since.")] long? Revision = null);

internal sealed record JilSaved(IReadOnlyList<FindingRow> Findings);

internal sealed record MonitorRow(string Name, bool IsReport, string Jil);

/// <summary>Routes that check and save JIL.</summary>
internal static class JilRoutes
{
    public static void Map(RouteGroupBuilder api)
    {
        api.MapPost("/jil/check", Check).Named("checkJil", "The findings for some JIL, and what saving it would change.");
        api.MapPost("/jil", SaveAsync).Named("saveJil", "Apply all of some JIL, or none. An insert of what exists replaces it.");
        api.MapGet("/monitors", Monitors).Named("listMonitors", "Monitors and reports, as JIL.");
    }

    private static JilReview Check(User user, JilText body) => user.Inspect((processor, sql, instance) =>
        new DryRun(processor, sql, user.PolicyIn(processor, sql), instance.CatalogRevision).Of(body.Jil));

    private static async Task<JilSaved> SaveAsync(User user, JilChange body)
    {
        IReadOnlyList<Problem> read = [];
        var answer = await user.Session.PlanAndApplyAsync((processor, sql) =>
        {
            if (body.Revision is { } checkedAt && checkedAt != InstanceRow.Read(sql).CatalogRevision)
                throw ApiException.Conflict("the definitions have changed since the check, so nothing was saved; check again");
            var draft = new Draft(body.Jil, processor);
            StopAtError(read = draft.Problems);
            return new() { Statements = draft.Statements, IsAllOrNothing = true };
        });
        if (answer.Refusals is [var refusal, ..]) throw ApiException.Forbidden(refusal.Reason);
        var loaded = answer.Outcomes.SelectMany(outcome => outcome.Problems).ToList();
        StopAtError(loaded);
        return new([.. read.Concat(loaded).Select(FindingRow.Of)]);
    }

    public static void StopAtError(IEnumerable<Problem> problems)
    {
        if (problems.FirstOrDefault(problem => problem.Severity == Severity.Error) is { } error)
            throw ApiException.Invalid($"nothing was saved: line {error.Position.Line}: {error.Message}");
    }

    private static List<MonitorRow> Monitors(User user) =>
        user.Session.Query(sql => MonitorQueries.Definitions(sql, NamePattern.All)).ConvertAll(monitor =>
        {
            using var jil = new StringWriter();
            JilWriter.Write(jil, "insert_monbro", monitor.Name, monitor.Attributes);
            return new MonitorRow(monitor.Name, monitor.IsReport, jil.ToString().TrimStart());
        });
}
