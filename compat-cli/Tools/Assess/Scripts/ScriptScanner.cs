using System.Text.RegularExpressions;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Tools.Assess.Scripts;

/// <summary>Lists what scripts and jobs' commands use of AutoSys. It only reads them.</summary>
internal sealed partial class ScriptScanner(CommandJudge judge)
{
    private readonly CommandFinder _commands = new(judge.Names);

    /// <summary>Whether the use is of a program that is not here at all.</summary>
    public bool IsLacking(ScriptUse use) => use.Kind == UseKind.Command && !judge.Has(use.Name);

    /// <summary><paramref name="ofJobs"/> are the uses in the JIL that is assessed, which may lie in the folders too.</summary>
    public ScriptReport Scan(IReadOnlyList<string> folders, IReadOnlyList<ScriptUse> ofJobs)
    {
        var (files, uses, count) = (new ScriptFiles(), ofJobs.ToList(), 0);
        var assessed = ofJobs.Select(use => use.File).Distinct().Select(Path.GetFullPath).ToHashSet();
        foreach (var (path, text) in files.Read(folders))
        {
            try
            {
                if (!assessed.Contains(Path.GetFullPath(path))) uses.AddRange(InFile(path, text).ToList());
                count++;
            }
            catch (TimeoutException)
            {
                files.Skip(path, $"it takes more than {ScriptText.TimeLimitMilliseconds / 1000} seconds to read");
            }
        }
        return new(folders, count, uses, files.NotRead);
    }

    public IEnumerable<ScriptUse> InJil(IEnumerable<JilStatement> statements) =>
        from statement in statements
        from pair in statement.Pairs
        where pair.Name == "command"
        from use in InScript(pair.Position.File, pair.Value, ScriptLanguage.Shell)
        select use with { Line = pair.Position.Line + use.Line - 1, Job = statement.Name };

    private IEnumerable<ScriptUse> InFile(string path, string text)
    {
        // JIL with an error is read as a script, since the reader may have lost a command.
        if (JilStart().IsMatch(text) && JilReader.Read(text, path) is var jil
            && jil.Problems.All(each => each.Severity != Severity.Error))
            return InJil(jil.Statements);
        return InScript(path, text, ScriptLanguage.Of(path, text));
    }

    private IEnumerable<ScriptUse> InScript(string path, string text, ScriptLanguage language)
    {
        var (hasCommands, hasTables, hasRoutes) = (_commands.MayBeIn(text), TableFinder.MayBeIn(text), RouteFinder.MayBeIn(text));
        if (!(hasCommands || hasTables || hasRoutes)) return [];
        var script = new ScriptText(path, text, language);
        return (hasCommands ? _commands.Find(script) : [])
            .Select(call => script.Use(call.Offset, UseKind.Command, call.Name, CommandJudge.TextOf(call), judge.Judge(call)))
            .Concat(hasTables ? TableFinder.Find(script) : [])
            .Concat(hasRoutes ? RouteFinder.Find(script) : [])
            .DistinctBy(use => (use.Line, use.Text, use.Verdict)).OrderBy(use => use.Line);
    }

    [GeneratedRegex(@"\A(?>\s+|/\*[\s\S]*?\*/|#(?!!).*)*(?:insert|update|override|delete)_\w+\s*:",
        RegexOptions.None, ScriptText.TimeLimitMilliseconds)]
    private static partial Regex JilStart();
}
