using System.Text.RegularExpressions;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>The text before and after a program's name that shows whether a script runs it.</summary>
internal static partial class CallPatterns
{
    // The start of a line or of a string, a separator or a word that runs its arguments; then settings; then a folder.
    [GeneratedRegex(
        """
        (?: ^\s*[@>$]? | [;&|(`{!"'=] | \b(?:qx|qq|qw|q)[/\[] | \S\) | ^\s*(?:[\d*/,-]+\s+){5}(?:\w+\s)?
          | ^\s*[-*]\s | \b(?:command|run|shell|cmd):
          | \b(?:if|then|else|elif|do|while|until|exec|eval|time|nohup|env|call|Start-Process|-FilePath)\s
          | \b(?:sudo|su|ssh|rsh|xargs|timeout|nice|watch)\s.* | \s-exec\s | \s/[cC]\s )
        \s* (?:\w+=\S*\s+)* (?:[^\s;&|(`=]*[/\\])? (?:\$\{?|%)? $
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.RightToLeft)]
    public static partial Regex CommandPosition();

    // A setting, a key, a function or a case label of the same name.
    [GeneratedRegex("""^(?:["']?\s*(?:[.+]?=|:(?:\s|$))|[(\[:]|\s*\(\)|'s\b)""")]
    public static partial Regex NoCall();

    [GeneratedRegex(@"^\s+[A-Za-z]+(?:[\s.,:!]|$)")]
    public static partial Regex Sentence();

    [GeneratedRegex("""^["']?\s*<\s*[^\s=/]|^\s+<\s*/""")]
    public static partial Regex RedirectedInput();

    [GeneratedRegex("""(?:(?<!\|)\|\s*(?:\S*/)?|[/\\]bin[/\\])$""")]
    public static partial Regex FedOrInBin();

    [GeneratedRegex(@"(?:\$\{?|%)$")]
    public static partial Regex VariableSign();

    [GeneratedRegex(@"^""?\s+-(?:eq|ne|lt|gt|le|ge|a|o|match|like|replace|split)\s")]
    public static partial Regex TestOperator();

    [GeneratedRegex("""(?<name>\w+)\s*=\s*[fr]?["']?(?:[^\s"'`(]*[/\\])?(?:\$\{?\w*)?$""", RegexOptions.RightToLeft)]
    public static partial Regex Assignment();

    [GeneratedRegex(
        """
        (?:\$\{?|%|\{)(?<name>\w+)[}%]? (?="?\s+-[A-Za-z]+\b(?<!-(?:eq|ne|lt|gt|le|ge)) | \s+< | \s*\.\s*["']\s-)
        | \b(?<name>\w+)(?=\s*\+\s*["']\s-)
        """,
        RegexOptions.IgnorePatternWhitespace, ScriptText.TimeLimitMilliseconds)]
    public static partial Regex VariableWithFlags();

    [GeneratedRegex("""^\s*[.+]\s*["']""")]
    public static partial Regex Concatenation();

    [GeneratedRegex("\"{3}|'{3}")]
    public static partial Regex StringEnd();

    [GeneratedRegex(
        @"\b(?:system|exec|popen|spawn|run|call|check_output|Process|sh\b|ssh|su\b|eval|add\b|qx|command\[)",
        RegexOptions.IgnoreCase)]
    public static partial Regex Execution();

    [GeneratedRegex(
        """
        (?:^|[;&|()`{]|\b(?:then|else|do)\s)\s*@?
        (?:echo|printf?|log|logger|\w*log\w*(?=\s+["'])|die|usage|warn\w*|error|[efp]?grep|findstr
          |Write-\w+|throw|which|type|command\s-v|man|description:)\s[^;&|(`]*$
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.IgnoreCase | RegexOptions.RightToLeft)]
    public static partial Regex PrintCommand();

    [GeneratedRegex(
        @"(?:\b(?:print\w*(?:\s+\$?\w+)?|echo|puts|say|die|warn\w*|info|debug|error|log|WriteLine)|Exception|Error)"
            + @"\s*\(?\s*[fr$]?$",
        RegexOptions.RightToLeft)]
    public static partial Regex PrintCall();

    // Text that goes to a shell or a file may be run from there.
    [GeneratedRegex(
        @"\|\s*(?:\w*sh|at)\b|\b(?:echo|print).*\s>>?\s*(?!&|.*log|/dev/)\S|\bprintf?\s+(?!STD)[$A-Z]\w*\s",
        RegexOptions.IgnoreCase)]
    public static partial Regex KeptOutput();

    [GeneratedRegex("""command\\?["']?\s*[:=]>?\s*f?\\?["']$|command\(f?["']$""", RegexOptions.RightToLeft)]
    public static partial Regex CommandField();
}
