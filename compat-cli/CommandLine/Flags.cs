using System.CommandLine;
using System.Globalization;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>Adds AutoSys's one-letter flags to a command.</summary>
internal static class Flags
{
    public static Option<string> Text(
        this Command command, string flag, string value, string description, params string[] aliases) =>
        command.With(new Option<string>(flag, aliases) { HelpName = value, Description = description });

    public static Option<bool> Switch(this Command command, string flag, string description, params string[] aliases) =>
        command.With(new Option<bool>(flag, aliases) { Description = description, Arity = ArgumentArity.Zero });

    public static Option<int?> Number(
        this Command command, string flag, string value, string description, int least = 0, int most = int.MaxValue,
        params string[] aliases) =>
        command.With(new Option<int?>(flag, aliases)
        {
            HelpName = value,
            Description = description,
            CustomParser = given =>
            {
                var text = given.Tokens[0].Value;
                if (int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most)
                    return number;
                var range = most < int.MaxValue ? $" from {least} to {most}" : least >= 0 ? $" of {least} or more" : "";
                given.AddError($"{flag} takes a whole number{range}, not '{Printable.Line(text)}'");
                return null;
            },
        });

    public static Option<string> Instance(this Command command) =>
        command.Text("-S", "instance", "Another instance than the one that AUTOSERV names.");

    public static Option<string> Address(this Command command)
    {
        var address = command.Text("-D", "database", "Another database, as a postgresql:// URL or a connection string.");
        address.Validators.Add(given =>
        {
            if (given.Tokens is [{ Value: var text }] && !text.Contains("://", StringComparison.Ordinal) && !text.Contains('='))
                given.AddError("-D takes a postgresql:// URL or a connection string; a data server's name has no meaning here");
        });
        return address;
    }

    public static T With<T>(this Command command, T option) where T : Option
    {
        command.Options.Add(option);
        return option;
    }

    public static Option? FindFlag(this Command command, string flag)
    {
        foreach (var option in command.Options)
        {
            if (option.Name == flag || option.Aliases.Contains(flag)) return option;
        }

        return null;
    }

    public static bool Has(this ParseResult parsed, Option option) => parsed.GetResult(option) is { Implicit: false };

    public static NamePattern? Pattern(this ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { } text ? new(text) : null;
}
