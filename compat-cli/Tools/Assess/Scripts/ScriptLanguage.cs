using System.Text.RegularExpressions;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>As much of a language's syntax as it takes to tell comments, strings and command lines apart.</summary>
internal sealed partial record ScriptLanguage(bool IsShell, params string[] LineComments)
{
    public static ScriptLanguage Shell { get; } = new(IsShell: true, "#");

    public static ScriptLanguage Batch { get; } = new(IsShell: true, "::") { Escape = '^', Quotes = "\"" };

    public static ScriptLanguage Sql { get; } = new(IsShell: false, "--") { BlockComment = ("/*", "*/"), Escape = '\0' };

    /// <summary>Notes and runbooks, in which a sentence may look like a command line.</summary>
    public static ScriptLanguage Prose { get; } = new(IsShell: true, "#") { Quotes = "\"`" };

    public static ScriptLanguage Perl { get; } =
        new(IsShell: false, "#") { BlockComment = ("\n=", "\n=cut"), HasQuoteWords = true };

    public static ScriptLanguage Python { get; } = new(IsShell: false, "#");

    public (string Start, string End)? BlockComment { get; init; }

    public char Escape { get; init; } = '\\';

    public string Quotes { get; init; } = "\"'`";

    /// <summary>Whether strings may be written as <c>qx{...}</c> or <c>%x(...)</c>.</summary>
    public bool HasQuoteWords { get; init; }

    /// <summary>Anything unknown is read as shell, which also suits crontabs, makefiles and pipelines in YAML.</summary>
    public static ScriptLanguage Of(string path, string text) =>
        Named(Interpreter().Match(text).Groups["name"].Value)
        ?? (Named(Path.GetExtension(path).TrimStart('.')) is var named && (named is null || named == Prose)
            ? Named(Guess(path, text)) ?? named ?? Shell
            : named);

    /// <summary>Scripts are often kept as .txt, .bak or .old.</summary>
    private static string Guess(string path, string text) =>
        Path.GetFileName(path).StartsWith("Jenkinsfile", StringComparison.OrdinalIgnoreCase) ? "groovy"
        : PowerShell().IsMatch(text) ? "ps1"
        : text.StartsWith("@echo off", StringComparison.OrdinalIgnoreCase) ? "bat"
        : Path.GetExtension(Path.GetFileNameWithoutExtension(path)).TrimStart('.');

    private static ScriptLanguage? Named(string name) => name.ToLowerInvariant() switch
    {
        "sh" or "ksh" or "bash" or "csh" or "tcsh" or "zsh" => Shell,
        "bat" or "cmd" => Batch,
        "ps1" or "psm1" or "pwsh" => new(IsShell: true, "#") { BlockComment = ("<#", "#>"), Escape = '`', Quotes = "\"'" },
        "sql" or "pls" or "pks" or "pkb" or "prc" or "ddl" => Sql,
        "pl" or "pm" or "cgi" or "perl" => Perl,
        "rb" or "ruby" => new(IsShell: false, "#") { BlockComment = ("\n=begin", "\n=end"), HasQuoteWords = true },
        "py" or "python" => Python,
        "r" or "awk" or "gawk" or "json" or "ipynb" => new(IsShell: false, "#"),
        "php" or "inc" => new(IsShell: false, "#", "//") { BlockComment = ("/*", "*/") },
        "groovy" or "gradle" or "jenkinsfile" or "java" or "kt" or "scala" or "js" or "mjs" or "ts" or "tsx" or "jsx" or "node"
            or "cs" or "c" or "h" or "cc" or "cpp" or "pc" or "go" or "rs" or "jsp" =>
            new(IsShell: false, "//") { BlockComment = ("/*", "*/") },
        "vb" or "vbs" or "bas" => new(IsShell: false, "'") { Escape = '\0', Quotes = "\"" },
        "xml" => Shell with { BlockComment = ("<!--", "-->") },
        "txt" or "md" or "rst" or "adoc" or "html" or "htm" or "log" or "out" or "csv" => Prose,
        _ => null,
    };

    [GeneratedRegex(@"\A(?:#!\s*\S*/(?:env\s+)?(?<name>[a-z]+)|\s*<\?(?<name>php))")]
    private static partial Regex Interpreter();

    [GeneratedRegex(@"^[ \t]*Write-(?:Host|Output|Error) ", RegexOptions.Multiline)]
    private static partial Regex PowerShell();
}
