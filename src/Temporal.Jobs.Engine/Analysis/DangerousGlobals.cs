using System.Text.RegularExpressions;
using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Finds where an empty global would make a command such as <c>rm -r</c> delete or change the wrong files.</summary>
internal static partial class DangerousGlobals
{
    /// <summary>Stands for a global inside a word.</summary>
    private const string Placeholder = "\0";

    /// <summary>The first such global that may be empty, and what the command would then do.</summary>
    public static (string Global, string Effect)? FirstIn(string command, Func<string, bool> mayBeEmpty)
    {
        if (!DestructiveProgram().IsMatch(command)) return null;
        var script = new ShellScript(command);

        // A command that tests for an empty string is assumed to guard itself.
        if (TestForEmpty().IsMatch(script.Code)) return null;
        string? folder = null;
        foreach (var words in script.Commands())
        {
            var (program, arguments) = (words[0][(words[0].LastIndexOf('/') + 1)..], words[1..]);
            if (program == "cd") folder = arguments.Select(Read).FirstOrDefault(word => WidensPath().IsMatch(word.Text)).Global;
            if (!IsDestructive(program, arguments, out var isRecursive)) continue;

            var paths = program == "find" ? arguments.TakeWhile(word => word[0] != '-') : arguments.Where(word => word[0] != '-');
            foreach (var (text, global) in paths.Select(Read).Where(word => isRecursive || word.Text.Contains('*')))
            {
                var rest = text.Replace(Placeholder, "", StringComparison.Ordinal);
                if (global is not null && rest == "" && program == "find") return (global, "find works on the current folder");
                if (global is not null && rest != "" && WidensPath().IsMatch(text)) return (global, $"{program} works on {rest}");
                if (folder is not null && text is ['*' or '.', ..]) return (folder, $"{program} works in the wrong folder");
            }
        }
        return null;

        (string Text, string? Global) Read(string word)
        {
            var globals = GlobalReferences.In(word).Where(global => global.Name != "" && mayBeEmpty(global.Name)).ToList();
            var parts = globals.Select(global => global.Index + global.Length).Prepend(0)
                .Zip(globals.Select(global => global.Index).Append(word.Length), (from, to) => word[from..to]);
            return (Quotes().Replace(string.Join(Placeholder, parts), ""), globals.FirstOrDefault()?.Name);
        }
    }

    private static bool IsDestructive(string program, string[] arguments, out bool isRecursive)
    {
        isRecursive = program is "find" or "rsync" || Array.Exists(arguments, RecursiveFlag().IsMatch);
        return program switch
        {
            "rm" or "mv" or "shred" or "truncate" or "chmod" or "chown" or "chgrp" => true,
            "find" => arguments.Any(word => word is "-delete" or "rm" or "/bin/rm" or "/usr/bin/rm"),
            "rsync" => arguments.Any(word => word.StartsWith("--delete", StringComparison.Ordinal)),
            _ => false,
        };
    }

    [GeneratedRegex(@"\b(?:rm|mv|shred|truncate|chmod|chown|chgrp|find|rsync)\b")]
    private static partial Regex DestructiveProgram();

    // The global begins the path, or is the whole of its last component apart from wildcards.
    [GeneratedRegex(@"\A\x00+(?:/|\z)|(?:\A|/)[*.]*\x00[\x00*./]*\z", RegexOptions.NonBacktracking)]
    private static partial Regex WidensPath();

    [GeneratedRegex(@"\A(?:--recursive\z|-[a-zA-Z]{0,8}[rR])")]
    private static partial Regex RecursiveFlag();

    [GeneratedRegex(@"(?:\[|\btest) +(?:! +)?-[nzd] +""\x03")]
    private static partial Regex TestForEmpty();

    [GeneratedRegex("[\"']")]
    private static partial Regex Quotes();
}
