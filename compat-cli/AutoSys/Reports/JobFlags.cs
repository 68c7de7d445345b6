using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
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

    public CommandException NoMatch(ParseResult parsed) => new("no job matches " + string.Join(
        ' ', new[] { Name, Group, Application }.Where(parsed.Has)
            .Select(flag => $"{flag.Name} {MessageText.Quote(parsed.GetValue(flag)!)}")));
}
