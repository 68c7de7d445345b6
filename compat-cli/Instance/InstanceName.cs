using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>The name becomes part of a path, a schema and workflow ids, so it is kept plain.</summary>
internal static class InstanceName
{
    public const string Default = "ACE";

    private const int MaxLength = 30;

    public static string Check(string name, string source) =>
        name.Length is > 0 and <= MaxLength && name.All(letter => char.IsAsciiLetterOrDigit(letter) || letter == '_')
            ? name
            : throw new CommandException(
                $"{source}: '{ConnectionText.Hidden(name)}' is not an instance name of 1 to {MaxLength} letters, digits or _");

    public static string Unique() => "T" + Guid.NewGuid().ToString("N")[..11].ToUpperInvariant();
}
