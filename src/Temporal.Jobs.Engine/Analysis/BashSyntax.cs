using System.Buffers;
using System.Text.RegularExpressions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Finds what bash and ksh understand but dash refuses, or silently reads as something else.</summary>
internal static partial class BashSyntax
{
    /// <summary>Every construct holds one of these. Most commands hold none, and need not be read.</summary>
    private static readonly SearchValues<string> Markers = SearchValues.Create(
        [
            "[", "(", "{", "==", "+=", "&>", "|&", "<<<", "$'", "echo", "RANDOM", "PIPESTATUS", "BASH_", "source", "function",
            "declare", "typeset", "let", "shopt", "pushd", "popd", "mapfile", "readarray", "select", "disown",
        ],
        StringComparison.Ordinal);

    private static readonly Dictionary<string, string> Descriptions = new()
    {
        ["test"] = "[[ ]]",
        ["equals"] = "== in a test",
        ["arithmetic"] = "(( ))",
        ["array"] = "an array",
        ["append"] = "+=",
        ["expansion"] = "a ${ } that replaces, cuts, indexes or changes case",
        ["braces"] = "a { } list or range",
        ["escapes"] = "$' '",
        ["process"] = "process substitution",
        ["echo"] = "echo -e",
    };

    /// <summary>
    /// The first such construct and its line. The description quotes nothing from the text that could be private.
    /// </summary>
    public static (string Construct, int Line)? FirstIn(string text)
    {
        if (!text.AsSpan().ContainsAny(Markers)) return null;
        if (Construct().Match(new ShellScript(text).Code) is not { Success: true } match) return null;
        var group = match.Groups.Values.Skip(1).First(each => each.Success);
        return (Descriptions.GetValueOrDefault(group.Name, group.Value), text.AsSpan(0, group.Index).Count('\n') + 1);
    }

    [GeneratedRegex(
        """
        (?: ^ | [;&|(`{!\n] | \b(?:if|then|elif|else|do|while|until)[ \t] ) [ \t]*
          (?: (?<test>\[\[)\s
            | (?<word>source|function|declare|typeset|let|shopt|pushd|popd|mapfile|readarray|select|disown)(?:\s|$)
            | (?:\[|test)[ \t] [^;&|\n\]]* [ \t](?<equals>==)[ \t]
            | (?<echo>echo)[ \t]+-n?en?[ \t] )
        | (?: ^ | [;&|\n] | \b(?:if|then|else|do|while|until|for)[ \t] ) [ \t]* (?<arithmetic>\(\() [^()\n]* \)\)
        | (?: ^ | [\s;] ) [A-Za-z_][A-Za-z0-9_]* (?<array>=\(|\[[0-9]+\]=)
        | (?: ^ | [;\n] | && | \bexport[ \t] ) [ \t]* [A-Za-z_][A-Za-z0-9_]* (?<append>\+=)
        | (?<expansion> \$\{ (?: ![A-Za-z_] | \#?[A-Za-z0-9_]+ (?: [/^,\[] | :[0-9$] | :[ ]-?[0-9] ) ) )
        | (?<word> \$\{?(?:RANDOM|PIPESTATUS|BASH_SOURCE|BASH_REMATCH)\b | <<< | &> | \|& )
        | (?: ^ | [^$] ) (?<braces> \{ (?: [^\s{},;]*,[^\s{};]* | [0-9a-z]+\.\.[0-9a-z]+ ) \} )
        | (?: ^ | [\s=] ) (?<escapes>\$')
        | \s (?<process>[<>]\()
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture | RegexOptions.NonBacktracking)]
    private static partial Regex Construct();
}
