using System.CommandLine;
using Temporal.Jobs.Cli.Assess;
using Temporal.Jobs.Cli.Migration;
using Temporal.Jobs.Cli.Offline;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Gitops;

internal sealed class ApplyCommand : CliCommand
{
    private readonly PlanOptions _options;
    private readonly CutOverOptions _cutOver;

    public ApplyCommand(Caller caller)
        : base(
            "apply",
            "Make the instance's definitions those of the files: all of them, or after any error none.",
            "tjobs apply jobs/*.jil --calendars calendars.txt",
            "tjobs apply payroll/*.jil --prune-only 'pay_*'")
    {
        _options = new(this);
        _cutOver = new(this);
        SetAction(parsed =>
            _options.Report(parsed, caller.Use(null, session => Apply(parsed, session, caller)), caller, isApplied: true));
    }

    private Plan Apply(ParseResult parsed, Session session, Caller caller)
    {
        session.NewJobStatus = _cutOver.NewJobStatus(parsed);
        session.Database.Migrate();
        var desired = _options.Desired(parsed, Ledger.Inspect(session.Database, Site.Of), caller);

        // Planning under the lock leaves no moment for another change to slip in between.
        return session.ChangeAsync(change =>
        {
            var plan = _options.PlanFor(parsed, DefinitionSet.Stored(change.Processor, change.Sql), desired);
            var calendars = new CalendarChanges(change);
            var saved = plan.Changes.Select(each => each.New?.Calendar).OfType<CalendarDefinition>().ToList();
            var warnings = saved.Count > 0 ? calendars.Save(saved) : [];

            var loaded = session.Load(change, new PlanStatements(desired.SourceOf).For(plan), verifyReferences: true);
            var problems = loaded.SelectMany(each => each.Result.Problems).ToList();
            foreach (var line in warnings.Select(text => $"warning: {text}").Concat(problems.Select(problem => $"{problem}")))
                caller.Errors.WriteLine(Printable.Line(line));
            if (ProblemReport.Errors(problems) is > 0 and var errors)
                throw new CommandException($"nothing was changed, because of {ProblemReport.Counted(errors, "error")}");

            var deleted =
                plan.Changes.Where(each => each.New is null).Select(each => each.Subject.Calendar).OfType<CalendarDefinition>();
            if (deleted.ToList() is [_, ..] gone)
            {
                // Deleting looks in the tables for calendars that still lean on these.
                change.Save();
                calendars.Delete(gone);
            }
            return plan;
        }).GetAwaiter().GetResult();
    }
}
