using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Tools.Gitops;

internal sealed class DiffCommand : CliCommand
{
    /// <summary>The exit code for an error. As with diff(1), 1 means that there are differences.</summary>
    private const int ErrorExitCode = 2;

    private readonly PlanOptions _options;
    private readonly ReleaseOption _release = new();
    private readonly Option<string[]> _from = new("--from")
    {
        Description = "Compare with these JIL files instead of the instance.",
        HelpName = "FILE",
        AllowMultipleArgumentsPerToken = true,
    };
    private readonly Option<string[]> _fromCalendars =
        new("--from-calendars") { Description = "The calendars that go with --from. May be repeated.", HelpName = "FILE" };

    public DiffCommand(Caller caller)
        : base(
            "diff",
            "Show what apply would change, or how two sets of files differ. Exits 1 if they do, and 2 on trouble.",
            "tjobs diff jobs/*.jil --prune",
            "tjobs diff new/*.jil --from old/*.jil")
    {
        _options = new(this);
        Add(_from);
        Add(_fromCalendars);
        Add(_release);
        SetAction(parsed =>
        {
            try
            {
                var plan = parsed.Has(_from) ? BetweenFiles(parsed, caller) : ForInstance(parsed, caller);
                _options.Report(parsed, plan, caller, isApplied: false);
                return plan.Changes.Count > 0 ? 1 : 0;
            }
            catch (Exception failure) when (failure is not OperationCanceledException)
            {
                throw new CommandException(ErrorText.Describe(failure), ErrorExitCode);
            }
        });
    }

    private Plan BetweenFiles(ParseResult parsed, Caller caller)
    {
        if (_options.Prunes(parsed)) throw new CommandException("--from shows every deletion, and takes no --prune");
        var offline = InstanceContext.Offline(_release.Value(parsed));
        var old = EstateFiles.Read(parsed.GetRequiredValue(_from), parsed.GetValue(_fromCalendars) ?? [], offline);
        var (before, after) = (new DesiredState(old, caller), _options.Desired(parsed, offline, caller));
        before.Files.WarnOfInput(caller);
        after.Files.WarnOfInput(caller);
        return Plan.BetweenFiles(before.Definitions, after.Definitions);
    }

    private Plan ForInstance(ParseResult parsed, Caller caller)
    {
        if (parsed.Has(_fromCalendars)) throw new CommandException("--from-calendars needs --from");
        if (parsed.Has(_release)) throw new CommandException("--release needs --from; an instance has its own setting");
        var (instance, stored) = DefinitionSet.Live(caller);
        return _options.PlanFor(parsed, stored, _options.Desired(parsed, instance, caller), caller);
    }
}
