using System.Text.RegularExpressions;

namespace Temporal.Jobs.Cli.AutoSys.SqlAccess;

/// <summary>Splits text into statements at <c>;</c> and <c>go</c>, and translates Sybase calls of AutoSys's procedures.</summary>
internal static partial class XqlScript
{
    private const RegexOptions Loose = RegexOptions.IgnoreCase | RegexOptions.IgnorePatternWhitespace | RegexOptions.Singleline;

    /// <summary>Whether the text ends with a statement terminator, outside any quotes.</summary>
    public static bool IsComplete(string text) => Pieces(text)[^1].Length == 0;

    public static IEnumerable<string> Statements(string text) =>
        Pieces(text).Where(piece => piece.Length > 0 && !SybaseOnly().IsMatch(piece)).Select(Translate);

    /// <summary>Splits the text and removes its comments. The last piece is whatever follows the last terminator.</summary>
    private static List<string> Pieces(string text)
    {
        // A NUL cannot be sent to PostgreSQL, so it is free to mark the ends.
        if (text.Contains('\0')) throw new FormatException("the input holds a NUL, so it is not SQL in UTF-8");
        var marked = Token().Replace(
            text, token => token.Groups["end"].Success ? "\0" : token.Groups["comment"].Success ? " " : token.Value);
        return [.. marked.Split('\0', StringSplitOptions.TrimEntries)];
    }

    private static string Translate(string statement)
    {
        if (ProcedureCall().Match(statement) is not { Success: true } call) return statement;
        var arguments = call.Groups["argument"].Captures.Select(argument => argument.Value switch
        {
            ['\'', ..] quoted => quoted,
            var word when word.Equals("null", StringComparison.OrdinalIgnoreCase) => word,
            var other => $"'{other.Trim('"').Replace("'", "''", StringComparison.Ordinal)}'",
        });
        return $"select * from {call.Groups["name"].Value}({string.Join(", ", arguments)})";
    }

    // Quoted text that is still open runs to the end of the input.
    [GeneratedRegex(
        """
        \bE'(?:[^'\\]|\\.|'')*'? | '[^']*'? | "[^"]*"? | (?<!\w)(?<tag>\$(?:[a-z_]\w*)?\$) .*? (?:\k<tag>|\z)
        | (?<comment> --[^\n]* | /\*.*?\*/ )
        | (?<end> ; | \bgo (?<=(?:\A|\n)[ \t]*go) (?=[ \t\r]*(?:\n|\z)) | \bgo (?<=\sgo) (?<!\bas\s+go) (?=\s*\z) )
        """,
        Loose)]
    private static partial Regex Token();

    [GeneratedRegex(
        """
        \A (?:exec(?:ute)?\s+)? (?<name>(?:ujo_)?(?:sendevent|chk_cond))\b \s*
        (?: (?<argument> (?>(?:'[^']*')+) | "[^"]*" | (?>[^\s,'"()]+) ) \s* (?:,\s*|\z) )* \z
        """,
        Loose)]
    private static partial Regex ProcedureCall();

    [GeneratedRegex(@"\A (?: use\s+autosys(?:db)? | set\s+nocount\s+(?:on|off) ) \z", Loose)]
    private static partial Regex SybaseOnly();
}
