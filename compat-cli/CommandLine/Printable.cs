namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>Keeps stored text, such as a job's error output, from controlling a terminal or forging a line of a report.</summary>
internal static class Printable
{
    public static string Line(string text) => text.AsSpan().ContainsAnyExceptInRange(' ', '~') && text.Any(IsUnsafe)
        ? string.Concat(text.Select(letter => !IsUnsafe(letter) ? letter : char.IsWhiteSpace(letter) ? ' ' : '?'))
        : text;

    public static string Lines(string text) => string.Join('\n', text.Split('\n').Select(Line));

    /// <summary>Controls, line separators, and the marks that reverse the direction of what follows.</summary>
    private static bool IsUnsafe(char letter) =>
        char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202E') or (>= '\u2066' and <= '\u2069');
}
