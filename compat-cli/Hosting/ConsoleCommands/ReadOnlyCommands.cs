using System.CommandLine;
using System.CommandLine.Parsing;
using Temporal.Jobs.Cli.AutoSys.Definitions;
using Temporal.Jobs.Cli.AutoSys.Dependencies;
using Temporal.Jobs.Cli.AutoSys.Maintenance;
using Temporal.Jobs.Cli.AutoSys.Monitors;
using Temporal.Jobs.Cli.AutoSys.Operators;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.AutoSys.SqlAccess;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Hosting.ConsoleCommands;

/// <summary>
/// The commands that the console runs for its users. Flags are allowed one by one, so that a flag which is added later cannot
/// change something, wait for input or touch the server's files without being listed here.
/// </summary>
internal static class ReadOnlyCommands
{
    public static IReadOnlyList<ReadOnlyCommand> All { get; } =
    [
        new("autorep", caller => new AutorepCommand(caller), "-J -B -I -M -G -V -X -Q -Y -C -s -d -q -o -r -L -t -w -n"),
        new("autostatus", caller => new AutostatusCommand(caller), "-J -G -S"),
        new("job_depends", caller => new JobDependsCommand(caller), "-J -B -I -c -d -t -r -e -s -F -T -L -w"),
        new("forecast", caller => new ForecastCommand(caller), "-J -M -F -T -l -n -s -h"),
        new("chk_cond", caller => new ChkCondCommand(caller), "-J -S") { TakesOperand = true },
        new("autocal_asc", caller => new AutocalCommand(caller), "-s -e -c -E -f -l -ls -le -lc")
        {
            NeedsOneOf = "-s -e -c -E -l -ls -le -lc",
            OutputFlag = "-E",
        },
        new("autoaggr", caller => new AutoaggrCommand(caller), "-h -d -w -m -J -A -S -F -T -c"),
        new("chk_auto_up", caller => new ChkAutoUpCommand(caller), "-Q -r"),
        new("autoflags", caller => new AutoflagsCommand(caller), "-a -i -o -d -v -r -h -n -x"),
        new("time0", caller => new Time0Command(caller), "-A -T -S -O"),
        new("autotimezone", caller => new AutotimezoneCommand(caller), "-q -l"),
        new("monbro", caller => new MonbroCommand(caller), "-N -q") { NeedsOneOf = "-q" },
    ];

    public static ReadOnlyCommand? Find(string name) => All.FirstOrDefault(command => command.Name == name);

    public static string NotOffered(string name) =>
        $"the console does not run {MessageText.Quote(name)}, but only {string.Join(", ", All.Select(each => each.Name))}";
}

/// <summary><see cref="Flags"/> are those that it may be given, with blanks between.</summary>
internal sealed record ReadOnlyCommand(string Name, Func<Caller, Command> Create, string Flags)
{
    public bool TakesOperand { get; init; }

    /// <summary>Without any of these the command would read standard input, or never end.</summary>
    public string? NeedsOneOf { get; init; }

    /// <summary>A flag that names a file to write. It may name only standard output.</summary>
    public string? OutputFlag { get; init; }

    public string? WhyRefused(ParseResult parsed)
    {
        if (CommandRunner.IsInformation(parsed)) return null;
        var given = parsed.CommandResult.Children.OfType<OptionResult>().Where(flag => !flag.Implicit).ToList();
        if (given.Find(flag => !IsAmong(flag, $"{Flags} --format")) is { } other)
            return $"the console does not run {Name} with {other.Option.Name}";
        if (given.Exists(flag => flag.Option.Name == OutputFlag && flag.Tokens is not [{ Value: "-" }]))
            return $"the console writes no file, so {OutputFlag} takes only -";
        if (!TakesOperand && parsed.CommandResult.Children.OfType<ArgumentResult>().Any(operand => operand.Tokens.Count > 0))
            return $"the console runs {Name} only with flags";
        return NeedsOneOf is null || given.Exists(flag => IsAmong(flag, NeedsOneOf))
            ? null
            : $"the console runs {Name} only with {NeedsOneOf.Replace(" ", " or ", StringComparison.Ordinal)}";
    }

    private static bool IsAmong(OptionResult flag, string flags) => flags.Split(' ').Contains(flag.Option.Name);
}
