using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Changes;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Tools.Gitops;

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
        var newJobStatus = _cutOver.NewJobStatus(parsed);
        session.Database.Migrate();
        var desired = _options.Desired(parsed, Ledger.Inspect(session.Database, InstanceContext.Of), caller);

        Plan? plan = null;
        var answer = session.PlanAndApplyAsync((processor, sql) =>
        {
            plan = _options.PlanFor(parsed, DefinitionSet.Stored(processor, sql), desired, caller);
            var gone = plan.Changes.Where(each => each.New is null);
            return new()
            {
                SavedCalendars = [.. plan.Changes.Select(each => each.New?.Calendar).OfType<CalendarDefinition>()],
                Statements = new PlanStatements(desired.SourceOf).For(plan.Changes),
                DeletedCalendars = [.. gone.Select(each => each.Target.Calendar).OfType<CalendarDefinition>()],
                NewJobStatus = newJobStatus,
                IsAllOrNothing = true,
            };
        }).GetAwaiter().GetResult();

        var problems = answer.Outcomes.SelectMany(outcome => outcome.Problems).ToList();
        foreach (var line in answer.Warnings.Select(text => $"warning: {text}").Concat(problems.Select(problem => $"{problem}")))
            caller.Errors.WriteLine(Printable.Line(line));
        return ProblemReport.Errors(problems) is > 0 and var errors
            ? throw new CommandException($"nothing was changed, because of {ProblemReport.Counted(errors, "error")}")
            : plan!;
    }
}
