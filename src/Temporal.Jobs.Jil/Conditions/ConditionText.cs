using System.Diagnostics;
using System.Text;
using Antlr4.Runtime.Tree;
using NodaTime;
using Temporal.Jobs.Jil.Generated;

namespace Temporal.Jobs.Jil.Conditions;

/// <summary>Prints conditions, and edits their text.</summary>
internal static class ConditionText
{
    /// <summary>The short form that <c>autorep</c> prints: <c>s(a) &amp; (e(b,01.30) &gt; 4 | v(X) = "y")</c>.</summary>
    public static string Format(Condition condition) => Format(condition, inFull: false);

    /// <summary>With <paramref name="inFull"/>, the tests and connectives are words: <c>success(a) and done(b)</c>.</summary>
    public static string Format(Condition condition, bool inFull)
    {
        var (and, or) = inFull ? (" and ", " or ") : (" & ", " | ");
        return condition switch
        {
            Chain chain => Operand(chain.First) + string.Concat(chain.Links.Select(link =>
                (link.Connective == Connective.And ? and : or) + Operand(link.Operand))),
            StatusAtom atom => $"{Test(atom.Test.ToString().ToLowerInvariant())}({Job(atom)})",
            ExitCodeAtom atom => $"{Test("exitcode")}({Job(atom)}) {Symbol(atom.Comparison)} {atom.Value}",
            GlobalAtom atom => $"{Test("value")}({atom.Name}) {Symbol(atom.Comparison)} {Quoted(atom.Value)}",
            _ => throw new UnreachableException(),
        };

        string Test(string word) => inFull ? word : word[..1];

        string Operand(Condition operand) => operand is Chain ? $"({Format(operand, inFull)})" : Format(operand, inFull);
    }

    /// <summary>Changes only that job of this instance: globals, other instances' jobs and the spelling stay.</summary>
    public static string RenameJob(string conditionText, string oldName, string newName, string ownInstance)
    {
        if (!conditionText.Contains(oldName, StringComparison.Ordinal))
            return conditionText;
        var renamed = new StringBuilder();
        var copied = 0;
        foreach (var job in JobsIn(ConditionSyntax.Parse(conditionText)))
        {
            var isLocal = job.instance?.GetText().Equals(ownInstance, StringComparison.OrdinalIgnoreCase) ?? true;
            if (!isLocal || job.Start.Text != oldName)
                continue;
            renamed.Append(conditionText.AsSpan(copied..job.Start.StartIndex)).Append(newName);
            copied = job.Start.StopIndex + 1;
        }

        return renamed.Append(conditionText.AsSpan(copied)).ToString();
    }

    private static IEnumerable<ConditionParser.JobContext> JobsIn(IParseTree tree) => tree is ConditionParser.JobContext job
        ? [job]
        : Enumerable.Range(0, tree.ChildCount).Select(tree.GetChild).SelectMany(JobsIn);

    private static string Quoted(string value) =>
        value.Contains('"', StringComparison.Ordinal) ? $"\u201C{value}\u201D" : $"\"{value}\"";

    private static string Job(JobAtom atom) => atom.Job + (atom.Instance is null ? "" : $"^{atom.Instance}") + LookBack(atom);

    private static string LookBack(JobAtom atom) => atom.LookBack switch
    {
        null => "",
        { } span when span == Duration.Zero => ",0",
        { } span => $",{(int)span.TotalHours:00}.{span.Minutes:00}",
    };

    public static string Symbol(Comparison comparison) => comparison switch
    {
        Comparison.Equal => "=",
        Comparison.NotEqual => "!=",
        Comparison.Less => "<",
        Comparison.LessOrEqual => "<=",
        Comparison.Greater => ">",
        _ => ">=",
    };
}
