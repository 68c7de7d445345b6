using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Jil.Tests;

internal static class Samples
{
    /// <summary>Three lines that make a complete job, so that what a test adds starts on line 4.</summary>
    public const string Head = "insert_job: a   job_type: CMD\ncommand: x\nmachine: m1\n";

    public static JilDocument Read(string text) => JilReader.Read(text, "test.jil");

    public static IEnumerable<Problem> Errors(this JilDocument document) =>
        document.Problems.Where(problem => problem.Severity == Severity.Error);

    public static JilStatement Accepted(string text)
    {
        var document = Read(text);
        Assert.Empty(document.Errors());
        return Assert.Single(document.Statements);
    }

    public static AttributeSet Attributes(string text) => AttributeSet.Empty.With(Accepted(text).Pairs);

    public static JobDefinition Job(string lines) => JobReader.Read("a", Attributes(Head + lines));

    /// <summary>The pairs on one line, as <c>name=value|name=value</c>.</summary>
    public static string Show(this JilStatement statement) => AttributeSet.Of(statement.Pairs).Show();

    public static string Show(this AttributeSet attributes) =>
        string.Join('|', attributes.Values.Select(value => $"{value.Name}={value.Value}"));

    public static string Written(Action<TextWriter> write)
    {
        using var writer = new StringWriter();
        write(writer);
        return writer.ToString();
    }
}
