using System.Text;

namespace Temporal.Jobs.Engine.Simulation;

/// <summary>Splits a line as a shell would, with quotes, backslashes and a <c>#</c> comment, but expands nothing.</summary>
internal static class ScriptWords
{
    public static List<string> Split(string line)
    {
        List<string> words = [];
        for (var at = 0; at < line.Length; at++)
        {
            if (line[at] == '#') break;
            if (!char.IsWhiteSpace(line[at])) words.Add(ReadWord(line, ref at));
        }
        return words;
    }

    private static string ReadWord(string line, ref int at)
    {
        var word = new StringBuilder();
        char? quote = null;
        for (; at < line.Length && (quote is not null || !char.IsWhiteSpace(line[at])); at++)
        {
            var letter = line[at];
            if (letter == quote) quote = null;
            else if (quote is null && letter is '"' or '\'') quote = letter;
            else if (letter == '\\' && at + 1 < line.Length && IsEscapable(line[at + 1], quote)) word.Append(line[++at]);
            else if (quote is null && letter is '\u201C' or '\u201D' or '\u2018' or '\u2019')
                throw new FormatException($"{letter} is a typographic quote; write \" or '");
            else word.Append(letter);
        }
        return quote is null ? word.ToString() : throw new FormatException($"the quote {quote} is never closed");
    }

    private static bool IsEscapable(char letter, char? quote) =>
        quote is null || (quote == '"' && letter is '"' or '\\' or '$' or '`');
}
