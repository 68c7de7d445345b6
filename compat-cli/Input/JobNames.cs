using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Input;

internal static class JobNames
{
    private const int MaxShown = 10;

    /// <summary>Lists the first few distinct names, and how many more there are.</summary>
    public static string Summarize(IEnumerable<string> names)
    {
        var all = names.Distinct().ToList();
        return Printable.Line(string.Join(", ", all.Take(MaxShown)))
            + (all.Count > MaxShown ? $" and {all.Count - MaxShown} more" : "");
    }
}
