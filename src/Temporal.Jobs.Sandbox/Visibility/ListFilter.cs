using System.Text.Json;
using System.Text.RegularExpressions;
using Temporal.Jobs.Sandbox.Runs;

namespace Temporal.Jobs.Sandbox.Visibility;

/// <summary>The part of Temporal's list filter that the Sandbox reads: equalities joined by AND.</summary>
internal static partial class ListFilter
{
    public static Func<Run, bool> Parse(string query, AttributeRegistry registry)
    {
        if (string.IsNullOrWhiteSpace(query))
            return _ => true;

        var terms = Term().Matches(query);
        if (terms.Sum(term => term.Length) != query.Length)
            throw Errors.Unimplemented($"the filter \"{query}\": it reads only Name = value, joined by AND");

        var tests = terms
            .Select(term => Test(term.Groups["name"].Value, Escape().Replace(term.Groups["value"].Value, "$1"), registry))
            .ToList();
        return run => tests.TrueForAll(test => test(run));
    }

    private static Func<Run, bool> Test(string name, string value, AttributeRegistry registry) => name switch
    {
        "WorkflowId" => run => run.Execution.WorkflowId == value,
        "RunId" => run => run.Execution.RunId == value,
        "WorkflowType" => run => run.Started.WorkflowType.Name == value,
        "TaskQueue" => run => run.Started.TaskQueue.Name == value,
        "ExecutionStatus" => Enum.TryParse<WorkflowExecutionStatus>(value, out var status)
            ? run => run.Status == status
            : throw Errors.Invalid($"invalid query: invalid ExecutionStatus value '{value}'"),
        _ => registry.TypeOf(name) switch
        {
            null => throw Errors.Invalid($"invalid query: column name '{name}' is not a valid search attribute"),
            IndexedValueType.Text or IndexedValueType.Datetime =>
                throw Errors.Unimplemented("filters on Text and Datetime attributes"),
            _ => run => run.Properties.Attributes.TryGetValue(name, out var payload)
                && AttributeRegistry.Values(payload)!.Any(held => TextOf(held) == value),
        },
    };

    private static string? TextOf(JsonElement value) =>
        value.ValueKind == JsonValueKind.String ? value.GetString() : value.GetRawText();

    [GeneratedRegex(
        """
        \G \s* (?: (?<name>\w+) | `(?<name>[^`]+)` ) \s* = \s*
        (?: '(?<value>(?:[^'\\]|\\.|'')*)' | "(?<value>(?:[^"\\]|\\.)*)" | (?<value>-?[\d.]+|true|false) )
        (?: \s+ (?i:AND) \s+ (?=\S) | \s* \z )
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Term();

    [GeneratedRegex(@"(?:\\|'(?='))(.)")]
    private static partial Regex Escape();
}
