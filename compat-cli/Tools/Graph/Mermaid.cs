using System.Text;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Tools.Graph;

/// <summary>Writes a graph as a Mermaid flowchart.</summary>
internal static class Mermaid
{
    public static void Write(TextWriter output, JobGraph graph)
    {
        output.WriteLine("flowchart LR");
        foreach (var node in graph.Nodes) Write(output, node, "  ");
        foreach (var edge in graph.Edges)
        {
            var label = edge.Label is { } text ? $"|{Quote(text)}|" : "";
            output.WriteLine($"  {edge.From} {(edge.EndsBox ? "-.->" : "-->")}{label} {edge.To}");
        }
    }

    private static void Write(TextWriter output, Node node, string indent)
    {
        var label = Quote(node.Label);
        output.WriteLine(indent + node.Kind switch
        {
            NodeKind.Box => $"subgraph {node.Id} [{label}]",
            NodeKind.Outside => $"{node.Id}([{label}])",
            _ => $"{node.Id}[{label}]",
        });
        foreach (var member in node.Members) Write(output, member, indent + "  ");
        if (node.Kind == NodeKind.Box) output.WriteLine($"{indent}end");
        if (node.IsFocus) output.WriteLine($"{indent}style {node.Id} stroke-width:4px");
    }

    /// <summary>Mermaid reads HTML, Markdown and icons even between quotes, so all but plain letters become entities.</summary>
    private static string Quote(string text) => $"\"{string.Concat(Printable.Line(text).EnumerateRunes().Select(letter =>
        Rune.IsLetterOrDigit(letter) || letter.Value is ' ' or '_' or '.' or ',' or '-' or '(' or ')' or '=' or '^'
            ? letter.ToString()
            : $"#{letter.Value};"))}\"";
}
