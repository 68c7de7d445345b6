using Temporal.Jobs.Engine.Loading;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.AutoSys.Definitions;

/// <summary>Words the problems of a statement as later releases of AutoSys do.</summary>
internal static class JilCauses
{
    /// <summary>Null if AutoSys has no such message.</summary>
    public static NumberedMessage? Of(Problem problem, JilStatement statement, string noun)
    {
        var (name, text) = (statement.Name, problem.Message);
        return problem.Code switch
        {
            "joins-running-box" => Messages.JoinsRunningBox(name),
            _ when problem.Severity != Severity.Error => null,
            _ when problem.Code.StartsWith("duplicate-", StringComparison.Ordinal) =>
                Messages.Exists(noun, Value("new_name") ?? name),
            "undefined-job" when statement.Subcommand is "delete_job" or "delete_box" => Messages.NoJobToDelete(name),
            "undefined-job" => Messages.NoJobToChange(name),
            "undefined-box" => Messages.NoBox(Value("box_name") ?? ""),
            "undefined-machine" => Messages.NoMachine(name),
            "missing-attribute" when text.Split(" needs ") is [_, var what] => Messages.AttributeMissing(what),
            "unknown-attribute" or "misplaced-attribute" => Messages.UnknownAttribute(name, text),
            "unclosed-quote" when text.Split(": ", 2) is [var attribute, var rest] => Messages.OpenQuote(attribute, rest),
            "invalid-condition" when statement.Pairs.Any(IsUnbalanced) => Messages.Unbalanced,
            "job-type-change" => Messages.JobTypeChange(name),
            "machine-type-change" => Messages.MachineTypeChange(name),
            "status-in-update" => Messages.StatusInUpdate,
            "machine-resource-on-box" => Messages.MachineResourceOnBox(name, text),
            _ => Loader.IsOnJob(statement) ? Messages.JobError(name, text) : null,
        };

        string? Value(string attribute) => statement.Pairs.LastOrDefault(pair => pair.Name == attribute)?.Value;
    }

    /// <summary>The reader reports a file's problems apart from its statements. Each belongs to the statement above it.</summary>
    public static IEnumerable<Problem[]> ByStatement(JilDocument document)
    {
        var problems = new Queue<Problem>(document.Problems.OrderBy(problem => Place(problem.Position)));
        foreach (var (index, statement) in document.Statements.Index())
        {
            var end = index + 1 < document.Statements.Count ? Place(document.Statements[index + 1].Position) : long.MaxValue;
            var own = new List<Problem>();
            while (problems.TryPeek(out var next) && Place(next.Position) < end) own.Add(problems.Dequeue());

            // Text between statements can be wrong without the statement above it being refused.
            yield return statement.IsRefused ? [.. own.Where(each => Place(each.Position) >= Place(statement.Position))] : [];
        }
    }

    private static long Place(SourcePosition position) => ((long)position.Line << 32) + position.Column;

    private static bool IsUnbalanced(JilPair pair) => pair.Name is "condition" or "box_success" or "box_failure"
        && pair.Value.AsSpan().Count('(') != pair.Value.AsSpan().Count(')');
}
