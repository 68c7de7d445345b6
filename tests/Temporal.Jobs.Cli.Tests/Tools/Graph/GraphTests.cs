using Temporal.Jobs.Cli.Tests.Support;
using Temporal.Jobs.Cli.Tools.Graph;
using static Temporal.Jobs.Cli.Tests.Support.CommandHarness;

namespace Temporal.Jobs.Cli.Tests.Tools.Graph;

public sealed class GraphTests : IDisposable
{
    private static readonly string Estate =
        Job("first") + "insert_job: box job_type: BOX condition: s(first) box_success: s(a)\n"
        + Job("a", "box_name: box") + Job("b", "box_name: box condition: f(a)")
        + Job("c", "condition: s(b) & s(x^PRD)") + Job("d", "condition: s(c)");

    private readonly CommandHarness _harness = new();

    public void Dispose() => _harness.Dispose();

    [Fact]
    public void Mermaid_draws_a_box_around_its_members_and_labels_all_but_a_plain_success() => Assert.Equal(
        """
        flowchart LR
          j1["first"]
          subgraph j2 ["box"]
            j3["a"]
            j4["b"]
          end
          j5["c"]
          j6["d"]
          e1(["x^PRD"])
          j1 --> j2
          j3 -.->|"box_success"| j2
          j3 -->|"f(a)"| j4
          j4 --> j5
          e1 --> j5
          j5 --> j6

        """,
        Draw(Estate).Succeeded());

    [Fact]
    public void Dot_makes_a_cluster_of_a_box() => Assert.Contains(
        "  subgraph cluster_j2 {\n    j2 [label=\"box\", shape=folder];\n    j3 [label=\"a\"];\n    j4 [label=\"b\"];\n  }\n",
        Draw(Estate, "--format", "dot").Succeeded(),
        StringComparison.Ordinal);

    [Theory]
    [InlineData("b", "1", "first box a b c x^PRD")]
    [InlineData("d", "1", "c d x^PRD")]
    [InlineData("d", "2", "box b c d x^PRD")]
    [InlineData("box", "0", "box a b")]
    public void A_focus_brings_its_neighbours_and_the_boxes_around_them(string job, string depth, string names) => Assert.Equal(
        names,
        string.Join(' ', Draw(Estate, "--job", job, "--depth", depth).Succeeded().Split("[\"").Skip(1)
            .Select(rest => rest.Split('"')[0])));

    [Fact]
    public void No_name_or_value_can_become_syntax()
    {
        var jil = Job("end", "condition: v(G) = \u201C\"]; <b>`&\\\u201D") + Job("a#1:fa");
        var mermaid = Draw(jil).Succeeded();
        Assert.Contains("j2[\"a#35;1#58;fa\"]", mermaid, StringComparison.Ordinal);
        Assert.Contains("#34;#93;#59; #60;b#62;#96;#38;#92;", mermaid, StringComparison.Ordinal);
        Assert.Contains("\\\"]; <b>`&amp;\\\\", Draw(jil, "--format", "dot").Succeeded(), StringComparison.Ordinal);
    }

    [Fact]
    public void An_unknown_job_is_told_in_one_line() =>
        Assert.Equal("the job 'frist' is not defined; did you mean 'first'?", Draw(Estate, "--job", "frist").FailedInOneLine());

    private CommandResult Draw(string jil, params string[] flags) =>
        _harness.Run(caller => new GraphCommand(caller), [_harness.File(jil), .. flags]);
}
