using System.Text.Json;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Offline;

internal static class ProblemReport
{
    public static int Errors(IEnumerable<Problem> problems) => problems.Count(problem => problem.Severity == Severity.Error);

    /// <summary>Prints the problems to stderr, and ends the command if one is an error.</summary>
    public static void StopOnErrors(IEnumerable<Problem> problems)
    {
        var all = problems.ToList();
        foreach (var problem in all) Console.Error.WriteLine(problem);
        if (Errors(all) is > 0 and var errors) throw new CommandException($"stopped by {Counted(errors, "error")}");
    }

    public static void WriteText(int jobs, IReadOnlyList<Problem> problems)
    {
        foreach (var problem in problems) Console.WriteLine(problem);
        var errors = Errors(problems);
        Console.WriteLine($"{Counted(jobs, "job")}, {Counted(errors, "error")}, {Counted(problems.Count - errors, "warning")}");
    }

    public static void WriteJson(Utf8JsonWriter json, int jobs, IReadOnlyList<Problem> problems)
    {
        json.WriteStartObject();
        json.WriteNumber("jobs", jobs);
        json.WriteStartArray("problems");
        foreach (var problem in problems)
        {
            json.WriteStartObject();
            json.WriteString("severity", problem.Severity == Severity.Error ? "error" : "warning");
            json.WriteString("file", problem.Position.File);
            json.WriteNumber("line", problem.Position.Line);
            json.WriteNumber("column", problem.Position.Column);
            json.WriteString("code", problem.Code);
            json.WriteString("message", problem.Message);
            json.WriteEndObject();
        }
        json.WriteEndArray();
        json.WriteEndObject();
    }

    public static string Counted(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
