using System.Text.RegularExpressions;

namespace Temporal.Jobs.Integration.Tests.Hosting.Deployment;

/// <summary>Gives tests the manual's own commands, so that they are run as a reader would type them.</summary>
internal static partial class Manual
{
    /// <summary>The one code block of a page that holds the text, without its indentation.</summary>
    public static string Block(string page, string text)
    {
        var blocks = Fenced().Matches(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Manual", page)));
        var block = Assert.Single(blocks, each => each.Value.Contains(text, StringComparison.Ordinal));
        var indent = block.Groups[1].Length;
        return string.Join('\n', block.Groups[2].Value.Split('\n').Select(line => line[Math.Min(indent, line.Length)..]));
    }

    [GeneratedRegex(@"^( *)```\w*\n(.*?)^ *```", RegexOptions.Multiline | RegexOptions.Singleline)]
    private static partial Regex Fenced();
}
