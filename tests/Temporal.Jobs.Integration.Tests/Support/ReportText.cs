using System.Text.RegularExpressions;

namespace Temporal.Jobs.Integration.Tests.Support;

internal static class ReportText
{
    /// <summary>A report's lines, without empty and ruled ones, and with one space between columns.</summary>
    public static string[] Lines(string text) =>
    [
        .. text.Split('\n')
            .Select(line => Regex.Replace(line, @"(?<=\S) +", " ").TrimEnd())
            .Where(line => line.Trim(' ', '_', '-').Length > 0),
    ];
}
