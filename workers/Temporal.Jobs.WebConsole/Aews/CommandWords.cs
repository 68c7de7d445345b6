using System.Text;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>Splits the text of <c>command/run</c> into words. No shell sees it: quotes group, and nothing is expanded.</summary>
internal static class CommandWords
{
    private const int MaxLength = 8192;

    /// <summary>Throws a <see cref="FormatException"/> for text that only a shell could run.</summary>
    public static List<string> Split(string text)
    {
        if (text.Length > MaxLength) throw new FormatException($"a command has at most {MaxLength} characters");
        List<string> words = [];
        var (word, isInWord, quote) = (new StringBuilder(), false, (char?)null);
        foreach (var letter in text.Trim() + " ")
        {
            if (char.IsControl(letter) && letter != '\t') throw new FormatException("a command is one line of text");
            if (quote is not null)
            {
                if (letter == quote) quote = null;
                else word.Append(letter);
            }
            else if (letter is ' ' or '\t')
            {
                if (isInWord) words.Add(word.ToString());
                (word, isInWord) = (word.Clear(), false);
            }
            else if (letter is ';' or '|' or '&' or '<' or '>' or '`' or '$' or '(' or ')')
            {
                throw new FormatException($"there is no shell here, so {letter} has no meaning outside quotes");
            }
            else
            {
                isInWord = true;
                if (letter is '"' or '\'') quote = letter;
                else word.Append(letter);
            }
        }
        return quote is not null ? throw new FormatException("a quote is not closed")
            : words.Count == 0 ? throw new FormatException("the command is empty")
            : words;
    }
}
