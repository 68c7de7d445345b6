using Temporal.Jobs.Cli.Reports;

namespace Temporal.Jobs.Cli.Migration;

internal static class JobNames
{
    private const int Most = 10;

    /// <summary>The first few, each once, and how many more there are.</summary>
    public static string Some(IEnumerable<string> names)
    {
        var all = names.Distinct().ToList();
        return Printable.Line(string.Join(", ", all.Take(Most))) + (all.Count > Most ? $" and {all.Count - Most} more" : "");
    }
}
