using System.Text.RegularExpressions;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>A table that a statement names. <see cref="Name"/> and <see cref="Alias"/> are in lower case.</summary>
internal sealed record TableReference(string Schema, string Name, string? Alias, bool IsWritten);

/// <summary>
/// The tables and columns of a statement, in any vendor's dialect and with a script's variables in it. No parser takes all of
/// those, so it is read as a row of words, and a column is reported only where it can be nothing else.
/// </summary>
internal sealed partial class SqlStatement
{
    private readonly string[] _words;

    public SqlStatement(string text)
    {
        _words =
        [
            .. Token().Matches(text).Where(token => !token.Groups["comment"].Success).Select(token =>
                token.Groups["value"].Success ? "0" : Delimiters().Replace(token.Value, "").ToLowerInvariant()),
        ];
        Tables = [.. ReadTables()];
    }

    public IReadOnlyList<TableReference> Tables { get; }

    /// <summary>A word that only another vendor's SQL has, if there is one.</summary>
    public string? ForeignWord => _words.Index().FirstOrDefault(each => each.Item switch
    {
        "sysdate" or "systimestamp" or "rownum" or "dual" or "minus" or "(+)" or "nolock" => true,
        "top" => Word(each.Index - 1) is "select" or "distinct",
        "nvl" or "nvl2" or "decode" or "trunc" or "listagg" or "numtodsinterval" or "from_tz" or "new_time" or "getdate"
            or "getutcdate" or "dateadd" or "datediff" or "datepart" or "convert" or "isnull" or "charindex" or "instr" =>
            Word(each.Index + 1) == "(",
        _ => false,
    }).Item;

    /// <summary>The names that follow this table's name or alias and a dot.</summary>
    public IEnumerable<string> QualifiedColumns(TableReference table)
    {
        var qualifier = table.Alias ?? table.Name;
        return Tables.Any(other => (other.Alias ?? other.Name) == qualifier && other.Name != table.Name) ? [] :
            from word in _words
            let parts = word.Split('.')
            where parts is [.., var owner, not ("*" or "")] && owner == qualifier && IsName(parts[^1])
            select parts[^1];
    }

    /// <summary>The names that stand alone as a selected value, or on the left of a comparison.</summary>
    public IEnumerable<string> PlainColumns()
    {
        var aliases = _words.Where((_, at) => Word(at - 1) is "as" or ")" or "end" || IsName(Word(at - 1))).ToHashSet();
        var (depth, clause) = (0, "");
        foreach (var (at, word) in _words.Index())
        {
            depth += word == "(" ? 1 : word == ")" ? -1 : 0;
            if (depth == 0 && word is "select" or "from" or "where" or "by" or "into" or "set") clause = word;
            if (!IsName(word) || word.Contains('.') || aliases.Contains(word)) continue;
            var (previous, next) = (Word(at - 1), Word(at + 1));
            if (depth == 0 && clause is "select" or "by" && previous is "select" or "distinct" or "by" or ","
                ? next is "," or "from" or "as" or "asc" or "desc" or "" || IsName(next)
                : previous is "where" or "and" or "or" && next is "=" or "<" or ">" or "!" or "like" or "in" or "is" or "between")
                yield return word;
        }
    }

    /// <summary>Whether every row comes from <see cref="Tables"/>, so that a plain column is in one of them.</summary>
    public bool IsSimple => _words.Count(word => word == "select") <= 1 && !_words.Index().Any(
        each => each.Item is "from" or "join" && !IsName(Word(each.Index + 1).Split('.')[^1]));

    private static bool IsName(string word) => word is [>= 'a' and <= 'z' or '_', ..] && !Keyword().IsMatch(word);

    private string Word(int at) => at >= 0 && at < _words.Length ? _words[at] : "";

    private IEnumerable<TableReference> ReadTables()
    {
        var isInFrom = new Stack<bool>([false]);
        foreach (var (at, word) in _words.Index())
        {
            if (word == "(") isInFrom.Push(false);
            else if (word == ")" && isInFrom.Count > 1) isInFrom.Pop();
            else if (word is "from" or "where" or "by" or "select" or "set" && isInFrom.TryPop(out _))
                isInFrom.Push(word == "from");
            var isWritten = word is "update"
                || (word is "into" or "table" or "from" && Word(at - 1) is "insert" or "merge" or "truncate" or "delete")
                || (word is "delete" or "insert" && IsName(Word(at + 1)));
            if (!(isWritten || word is "from" or "join" || (word == "," && isInFrom.Peek()))) continue;
            var (name, alias) = (Word(at + 1), Word(at + 2) == "as" ? Word(at + 3) : Word(at + 2));
            var dot = name.LastIndexOf('.');
            if (IsName(name[(dot + 1)..]))
                yield return new(dot < 0 ? "" : name[..dot], name[(dot + 1)..], IsName(alias) ? alias : null, isWritten);
        }
    }

    [GeneratedRegex(
        """
        (?<comment>--.*|/\*[\s\S]*?\*/)
        | (?:(?:\w+|\[\w+\]|"\w+"|[$&]?\{[^{}\n]*\}|[$&]\w+|%s)\.\.?)+(?:\w+|\[\w+\]|"\w+"|\*)
        | (?:\$?\{[^{}\n]*\})(?=ujo_)\w+
        | (?<value>'[^']*'|"[^"\n]*"|\w*(?:[$&:@%]+\w+|[$#]?\{[^{}\n]*\})\w*|\d[\w.]*|\?)
        | \[\w+\] | \w+ | \(\+\) | [^\s\\]
        """,
        RegexOptions.IgnorePatternWhitespace, ScriptText.TimeLimitMilliseconds)]
    private static partial Regex Token();

    [GeneratedRegex("""[\[\]"]|^\$?\{[^{}]*\}(?=ujo_)""")]
    private static partial Regex Delimiters();

    [GeneratedRegex(
        """
        ^(?:select|distinct|unique|all|top|from|where|and|or|not|in|is|null|like|between|exists|as|on|using|join|inner|left
        |right|full|outer|cross|natural|group|order|by|having|asc|desc|union|minus|except|intersect|case|when|then|else
        |end|limit|offset|fetch|for|with|set|values|into|update|delete|insert|table|connect|start|go|true|false|interval|user
        |level|rownum|rowid|sysdate|systimestamp|current_\w+|localtime\w*)$
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Keyword();
}
