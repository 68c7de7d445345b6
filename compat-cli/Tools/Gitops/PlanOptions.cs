using System.CommandLine;
using System.IO.Enumeration;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Tools.Gitops;

/// <summary>The arguments that <c>diff</c> and <c>apply</c> share, so that the one shows what the other does.</summary>
internal sealed class PlanOptions
{
    private readonly Argument<string[]> _files = InputFile.JilArgument();
    private readonly Option<string[]> _calendars = InputFile.CalendarsOption();
    private readonly FormatOption _format = new();
    private readonly Option<string> _map;
    private readonly Option<bool> _prune;
    private readonly Option<string[]> _pruneOnly = new("--prune-only")
    {
        Description = "Prune only names that match; * or % is any text. May be repeated.",
        HelpName = "PATTERN",
    };

    public PlanOptions(Command command)
    {
        command.Add(_files);
        command.Add(_calendars);
        _prune = command.Switch("--prune", "Delete what the files lack and nothing uses; calendars only with --calendars.");
        command.Add(_pruneOnly);
        _map = NameMap.Option(command);
        command.Add(_format);
    }

    public bool Prunes(ParseResult parsed) => parsed.GetValue(_prune) || parsed.Has(_pruneOnly);

    public DesiredState Desired(ParseResult parsed, InstanceContext instance, Caller caller)
    {
        var map = NameMap.Read(parsed.GetValue(_map));
        var jil = parsed.GetRequiredValue(_files).Select(path => InputFile.Read(path) with { Map = map });
        return new(new([.. jil], [.. (parsed.GetValue(_calendars) ?? []).Select(InputFile.Read)], instance), caller);
    }

    public Plan PlanFor(ParseResult parsed, DefinitionSet stored, DesiredState desired, Caller caller)
    {
        var patterns = Array.ConvertAll(parsed.GetValue(_pruneOnly) ?? [], pattern => pattern.Replace('%', '*'));
        var (prunes, hasCalendars) = (Prunes(parsed), parsed.Has(_calendars));

        // An export that failed leaves an empty file.
        if (prunes && patterns.Length == 0 && desired.Definitions.All.All(each => each.Calendar is not null))
            throw new CommandException(
                "the files define nothing, so --prune would delete everything; --prune-only '*' does that");
        if (prunes && patterns.Length == 0 && hasCalendars && desired.Definitions.All.All(each => each.Calendar is null)
            && stored.All.Any(each => each.Calendar is not null))
            throw new CommandException(
                "the calendar files define nothing, so --prune would delete every calendar; --prune-only '*' does that");
        desired.Files.WarnOfInput(caller);
        return Plan.ForInstance(stored, desired.Definitions, each => prunes && (hasCalendars || each.Calendar is null)
            && (patterns.Length == 0 || patterns.Any(pattern => Matches(pattern, each.Name))));

        static bool Matches(string pattern, string name) =>
            FileSystemName.MatchesSimpleExpression(pattern, name, ignoreCase: false);
    }

    public void Report(ParseResult parsed, Plan plan, Caller caller, bool isApplied)
    {
        if (_format.IsJson(parsed)) PlanReport.WriteJson(caller.Output, plan);
        else PlanReport.WriteText(caller.Output, plan, isApplied);
    }
}
