using System.Text.RegularExpressions;

namespace Temporal.Jobs.Agent.Shell;

/// <summary>
/// Bash and ksh read many more places than <c>$(( ))</c> as arithmetic, and there they run the commands in a value such as
/// <c>a[$(command)]</c>. A value can get there through any variable, so the value is judged and not its place.
/// </summary>
internal static partial class ArithmeticGlobals
{
    public static void Check(string command, IReadOnlyDictionary<string, string> globals)
    {
        // The bracket may be the command's own.
        var opening = GlobalInSubscript().IsMatch(command) ? "[" : "";
        if (globals.FirstOrDefault(global => CommandInSubscript().IsMatch(opening + global.Value)).Key is { } name
            && Arithmetic().IsMatch(command))
            throw new JobSetUpException($"The global {name} holds a command in brackets, which the shell's arithmetic would run");
    }

    [GeneratedRegex(@"\[.*(?:`|\$[({]|[<>]\()", RegexOptions.Singleline | RegexOptions.NonBacktracking)]
    private static partial Regex CommandInSubscript();

    [GeneratedRegex(@"\w\[[^\]]*\$\$", RegexOptions.NonBacktracking)]
    private static partial Regex GlobalInSubscript();

    // Also the commands that take a variable's name, which may have a subscript.
    [GeneratedRegex(
        """
        \[ | \(\( | \$\{[^}]*[:!]
        | \b(?: test | let | declare | typeset | local | integer | float | export | readonly | unset | read | printf | print
              | shift | exit | return | wait | ulimit | sleep | mapfile | readarray | getopts )\b
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Arithmetic();
}
