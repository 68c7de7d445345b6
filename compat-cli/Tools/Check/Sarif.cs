using System.Text.Json.Nodes;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Engine.Analysis;

namespace Temporal.Jobs.Cli.Tools.Check;

/// <summary>Findings as a SARIF 2.1.0 log, which code review tools show beside the lines.</summary>
internal static class Sarif
{
    public static JsonObject Of(IReadOnlyList<LintFinding> findings)
    {
        var codes = findings.Select(finding => finding.Problem.Code).Distinct().Order(StringComparer.Ordinal).ToList();
        var driver = new JsonObject { ["name"] = "tjobs", ["rules"] = new JsonArray([.. codes.Select(Rule)]) };
        var run = new JsonObject
        {
            ["tool"] = new JsonObject { ["driver"] = driver },
            ["columnKind"] = "utf16CodeUnits",
            ["results"] = new JsonArray([.. findings.Select(finding => Result(finding, codes.IndexOf(finding.Problem.Code)))]),
        };
        return new()
        {
            ["$schema"] = "https://json.schemastore.org/sarif-2.1.0.json",
            ["version"] = "2.1.0",
            ["runs"] = new JsonArray(run),
        };
    }

    /// <summary>A single brace would begin a placeholder (section 3.11.5 of the standard).</summary>
    private static JsonObject Text(string text) =>
        new() { ["text"] = text.Replace("{", "{{", StringComparison.Ordinal).Replace("}", "}}", StringComparison.Ordinal) };

    private static JsonObject Rule(string code) =>
        new() { ["id"] = code, ["shortDescription"] = Text(Advice.For(code).Title), ["help"] = Text(Advice.For(code).Fix) };

    private static JsonObject Result(LintFinding finding, int ruleIndex)
    {
        var (problem, position) = (finding.Problem, finding.Problem.Position);
        var place = new JsonObject
        {
            ["artifactLocation"] = new JsonObject { ["uri"] = UriOf(position.File) },
            ["region"] = new JsonObject { ["startLine"] = position.Line, ["startColumn"] = position.Column },
        };
        return new()
        {
            ["ruleId"] = problem.Code,
            ["ruleIndex"] = ruleIndex,
            ["level"] = ProblemReport.Word(problem.Severity),

            // In a message, brackets would make a link.
            ["message"] = Text($"{problem.Message}\nFix: {finding.Fix}"
                .Replace("[", "\\[", StringComparison.Ordinal).Replace("]", "\\]", StringComparison.Ordinal)),
            ["locations"] = new JsonArray(new JsonObject { ["physicalLocation"] = place }),
        };
    }

    private static string UriOf(string path) => (Path.IsPathRooted(path) ? "file://" : "")
        + string.Join('/', path.Split('/').Where(part => part != ".").Select(Uri.EscapeDataString));
}
