using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Tests;

public class ReferenceTests
{
    private static readonly string Page = File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "jil.md"));

    [Theory]
    [InlineData("insert_job", "job")]
    [InlineData("rename_job", "rename")]
    [InlineData("insert_machine", "machine")]
    [InlineData("insert_resource", "resource")]
    [InlineData("insert_xinst", "xinst")]
    [InlineData("insert_monbro", "monbro")]
    public void The_table_names_every_attribute_with_its_state(string subcommand, string subject)
    {
        var documented = Page.Split('\n')
            .Select(line => line.Split('|', StringSplitOptions.TrimEntries))
            .Where(cells => cells.Length == 7 && cells[1] == subject)
            .SelectMany(cells => cells[2].Split(", ").Select(name => $"{name.Trim('`')}: {cells[5]}"));

        var known = Subcommand.Find(subcommand)!.Attributes.Rows.Select(attribute => $"{attribute.Name}: "
            + (attribute.IsOnlyKept ? "kept only" : "acted on")
            + (attribute.Has(AttributeTraits.AddsUp) ? ", adds up" : "")
            + (attribute.Has(AttributeTraits.Overridable) ? ", overridable" : ""));

        Assert.Equal(known.Order(StringComparer.Ordinal), documented.Order(StringComparer.Ordinal));
    }

    [Fact]
    public void Every_subcommand_is_named() =>
        Assert.All(Subcommand.Names, name => Assert.Contains($"`{name}", Page, StringComparison.Ordinal));

    [Fact]
    public void The_example_reads_without_a_problem()
    {
        var example = Samples.Read(Page.Split("```jil")[1].Split("```")[0]);

        Assert.Empty(example.Problems);
        Assert.Equal(2, example.Statements.Count);
    }
}
