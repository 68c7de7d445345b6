using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Reports;

/// <summary>The flags that choose jobs: by name, by group and by application.</summary>
internal sealed class JobFlags(Command command, string nameDescription)
{
    public Option<string> Name { get; } = command.Text("-J", "job", nameDescription, "-j");

    public Option<string> Group { get; } = command.Text("-B", "group", "The jobs of this group.");

    public Option<string> Application { get; } = command.Text("-I", "application", "The jobs of this application.");

    public bool Filters(ParseResult parsed) => parsed.Has(Group) || parsed.Has(Application);

    public JobSelection Selection(ParseResult parsed) =>
        new(parsed.Pattern(Name) ?? NamePattern.All, parsed.Pattern(Group), parsed.Pattern(Application));

    /// <summary>Later releases do not let a name narrow a group or an application.</summary>
    public void CheckExclusive(ParseResult parsed, Func<ReleaseDifference, bool> has)
    {
        if (!parsed.Has(Name) || !Filters(parsed) || !has(ReleaseDifference.ExitCodes)) return;
        var other = parsed.Has(Group) ? Group.Name : Application.Name;
        throw new CommandException($"-J does not go with {other}") { Numbered = Messages.Exclusive("-J", other) };
    }

    public CommandException NoMatch(ParseResult parsed)
    {
        var given = new[] { Name, Group, Application }.Where(parsed.Has).ToList();
        var asked = string.Join(' ', given.Select(flag => $"{flag.Name} {MessageText.Quote(parsed.GetValue(flag)!)}"));
        return new($"no job matches {asked}")
        {
            Numbered = !Filters(parsed) ? Messages.InvalidJobName(parsed.GetValue(Name) ?? "")
                : parsed.GetValue(Group) is { } group ? Messages.InvalidName("Group", group) with { IsVague = given.Count > 1 }
                : Messages.InvalidName("Application", parsed.GetValue(Application) ?? ""),
        };
    }
}
