using Temporal.Jobs.Jil.JobTypes;
using Temporal.Jobs.Jil.Syntax;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>Writes definitions as <c>autorep -q</c> does, trailing blanks included. They read back unchanged.</summary>
internal static class JilWriter
{
    /// <summary><paramref name="depth"/> is the number of boxes around the job.</summary>
    public static void WriteJob(TextWriter writer, string name, AttributeSet attributes, int depth)
    {
        var indent = new string(' ', depth);
        WriteBanner(writer, name, indent);
        writer.Write($"{indent}insert_job: {Name(name)}   job_type: {JobTypeTable.Canonical(attributes["job_type"])} \n");

        var values = attributes.Values.Where(value => value.Name != "job_type");
        if (attributes["permission"] is null)
            values = values.Append(new("permission", "")).OrderBy(value => JobAttributes.Table.RankOf(value.Name));
        WriteValues(writer, "insert_job", values, indent);
    }

    public static void WriteOverride(TextWriter writer, string name, AttributeSet changes) =>
        Write(writer, "override_job", name, changes);

    /// <summary>Any statement, such as <c>insert_xinst</c> or <c>insert_monbro</c>.</summary>
    public static void Write(TextWriter writer, string subcommand, string name, AttributeSet attributes)
    {
        WriteBanner(writer, name, "");
        writer.Write($"{subcommand}: {Name(name)}\n");
        WriteValues(writer, subcommand, attributes.Values, "");
    }

    private static string Name(string name) =>
        name.StartsWith('#') ? $"\"{name}\"" : name.Replace(":", "\\:", StringComparison.Ordinal);

    private static void WriteBanner(TextWriter writer, string name, string indent) =>
        writer.Write($"\n\n{indent}/* ----------------- {name} ----------------- */ \n\n");

    private static void WriteValues(TextWriter writer, string subcommand, IEnumerable<AttributeValue> values, string indent)
    {
        var statement = Subcommand.Find(subcommand)
            ?? throw new ArgumentException($"'{subcommand}' is no subcommand.", nameof(subcommand));
        foreach (var value in values)
            writer.Write($"{indent}{value.Name}: {ValueSpelling.Of(value, statement)}\n");
    }
}
