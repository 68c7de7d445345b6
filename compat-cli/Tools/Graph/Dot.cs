using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Tools.Graph;

/// <summary>Writes a graph in Graphviz's DOT language.</summary>
internal static class Dot
{
    public static void Write(TextWriter output, JobGraph graph)
    {
        output.WriteLine("digraph jobs {");
        output.WriteLine("  rankdir=LR;");
        output.WriteLine("  node [shape=box, fontname=\"sans-serif\"];");
        output.WriteLine("  edge [fontname=\"sans-serif\", fontsize=10];");
        foreach (var node in graph.Nodes) Write(output, node, "  ");
        foreach (var edge in graph.Edges)
        {
            var look = edge.Label is { } text ? $" [label={Quote(text)}{(edge.EndsBox ? ", style=dashed" : "")}]" : "";
            output.WriteLine($"  {edge.From} -> {edge.To}{look};");
        }
        output.WriteLine("}");
    }

    /// <summary>An edge cannot end at a cluster, so a box is also a node inside its own.</summary>
    private static void Write(TextWriter output, Node node, string indent)
    {
        var shape = node.Kind switch
        {
            NodeKind.Box => ", shape=folder",
            NodeKind.Outside => ", shape=ellipse, style=dashed",
            _ => "",
        };
        var line = $"{node.Id} [label={Quote(node.Label)}{shape}{(node.IsFocus ? ", penwidth=3" : "")}];";
        if (node.Kind != NodeKind.Box)
        {
            output.WriteLine(indent + line);
            return;
        }
        output.WriteLine($"{indent}subgraph cluster_{node.Id} {{");
        output.WriteLine($"{indent}  {line}");
        foreach (var member in node.Members) Write(output, member, indent + "  ");
        output.WriteLine($"{indent}}}");
    }

    private static string Quote(string text) => '"' + Printable.Line(text)
        .Replace("\\", "\\\\", StringComparison.Ordinal)
        .Replace("\"", "\\\"", StringComparison.Ordinal)
        .Replace("&", "&amp;", StringComparison.Ordinal) + '"';
}
