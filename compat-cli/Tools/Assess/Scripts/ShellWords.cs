using System.Text;
using System.Text.RegularExpressions;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>Reads a command's arguments as a shell would, but expands nothing: a variable stays as it is written.</summary>
internal sealed partial class ShellWords(string text, int at, ScriptLanguage language)
{
    private readonly int _end = Math.Min(text.Length, at + ScriptText.Reach);
    private int _at = at;

    /// <summary>Whether a word has a part that is known only when the script runs, in any of the languages' notations.</summary>
    public static bool HasVariable(string word) => Variable().IsMatch(word);

    public static List<string> Split(string line) => new ShellWords(line, 0, ScriptLanguage.Shell).ReadAll();

    /// <summary>The words up to the end of the command, less its redirections.</summary>
    public List<string> ReadAll(bool isInBackticks = false)
    {
        List<string> words = [];
        while (true)
        {
            _at += Gap().Match(text, _at).Length;
            if (_at + 1 < _end && text[_at] == language.Escape && text[_at + 1] == '\n')
            {
                _at += 2;
                continue;
            }
            if (_at < _end && Redirection().Match(text, _at) is { Success: true } sign)
            {
                _at += sign.Length;
                ReadWord(null, isInBackticks);
                continue;
            }
            var start = _at;
            var word = ReadWord(null, isInBackticks);
            if (_at == start || (text[start] is '#' or '}' or ']' && word.Length == 1)) return words;
            words.Add(word);
        }
    }

    /// <summary>Reads to the end of a word, from inside the <paramref name="quote"/> if one is given.</summary>
    public string ReadWord(char? quote, bool isInBackticks = false)
    {
        var word = new StringBuilder();
        while (_at < _end && text[_at] is var letter and not '\n')
        {
            var length = 1;
            if (letter == quote) quote = null;
            else if (quote == '\'') word.Append(letter);
            else if (letter == language.Escape && _at + 1 < _end) word.Append(text[_at + length++] is '\n' ? "" : text[_at + 1]);
            else if (ExpansionLength(isInBackticks) is > 0 and var expansion) word.Append(text, _at, length = expansion);
            else if (quote is not null) word.Append(letter);
            else if (letter is '"' || (letter is '\'' && language != ScriptLanguage.Batch)) quote = letter;
            else if (char.IsWhiteSpace(letter) || letter is ';' or '|' or '&' or '<' or '>' or ')' or '`') break;
            else word.Append(letter);
            _at += length;
        }
        return word.ToString();
    }

    private int ExpansionLength(bool isInBackticks) =>
        !(isInBackticks && text[_at] == '`') && Expansion().Match(text, _at, _end - _at) is { Success: true } found
            ? found.Length
            : 0;

    // What may hold blanks and yet be one word.
    [GeneratedRegex(
        @"\G(?:`[^`\n]*`|\$?\((?>[^()\n]+|\((?<d>)|\)(?<-d>))*?(?(d)(?!))\)|[$#]?\{+[^{}\n]{0,200}\}+|<[\w-]+(?: \w+)?>)")]
    private static partial Regex Expansion();

    [GeneratedRegex(@"[$`]|\{.*\}|<[\w -]+>|%\w+%|!\w+!|^%(?:[sd*]|~?[a-z]*\d|%\w)$|%\(\w+\)|%s\b|^@\w|^\(|^\[.*|^\.\.\.$")]
    private static partial Regex Variable();

    [GeneratedRegex(@"\G[^\S\n]*")]
    private static partial Regex Gap();

    [GeneratedRegex(@"\G(?!<[\w-]+(?: \w+)?>)(?:[\d&*]?>>?[&!|]?|\d?<(?:<[<-]?|&)?)[ \t]*")]
    private static partial Regex Redirection();
}
