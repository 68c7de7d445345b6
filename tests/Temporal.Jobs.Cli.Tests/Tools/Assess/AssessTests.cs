using System.Text.Json.Nodes;
using Temporal.Jobs.Cli.Hosting;
using Temporal.Jobs.Cli.Hosting.ConsoleCommands;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Tests.Support;
using Temporal.Jobs.Cli.Tools.Assess;
using static Temporal.Jobs.Cli.Tests.Support.CommandHarness;

namespace Temporal.Jobs.Cli.Tests.Tools.Assess;

public sealed class AssessTests : IDisposable
{
    private readonly CommandHarness _harness = new();

    public void Dispose() => _harness.Dispose();

    [Theory]
    [InlineData("command: \"C:\\jobs\\load.bat\"", "windows")]
    [InlineData("command: load.exe /q", "windows")]
    [InlineData("std_out_file: %AUTOUSER%\\out.log", "windows")]
    [InlineData("machine: win\ninsert_machine: win opsys: windows", "windows")]
    [InlineData("job_type: SQL\nsql_command: select 1", "unsupported-type")]
    [InlineData("condition: s(x^PRD)", "other-instance")]
    [InlineData("machine: `pick`", "machine-script")]
    [InlineData("condition: s(a)", "never-starts")]
    [InlineData("command: cp setup.exe /srv/$(date +%Y%m%d)", "")]
    [InlineData("owner: root@m1", "root-owner")]
    [InlineData("owner: CORP\\etl", "windows")]
    [InlineData("command: /opt/adapter/auto_r3 -C PRD job=X", "autosys-program")]
    [InlineData("command: \"cd /x; $AUTOSYS/bin/as_test -t 1\"", "autosys-program")]
    [InlineData("command: sendevent -E LAUNCH -J b", "autosys-call")]
    [InlineData("command: sendevent -E STARTJOB -J b", "")]
    [InlineData("command: /opt/weather/forecast.sh auto_r3.log", "")]
    [InlineData("owner: rooter", "")]
    [InlineData("machine: undefined", "")]
    public void A_job_needs_a_decision_or_runs_unchanged(string attributes, string decisions)
    {
        var report = Json(Job("a", attributes));
        Assert.Equal(decisions, string.Join(' ', report["jobs"]![0]!["decisions"]!.AsArray()));
        Assert.Equal(decisions == "" ? 1 : 0, (int)report["inventory"]!["run_unchanged"]!);
    }

    [Fact]
    public void Agents_are_the_real_machines_under_the_names_that_they_answer_to()
    {
        var report = Json("insert_machine: pool machine: m1 machine: m2\ninsert_machine: m2 node_name: host2\n"
            + Job("a", "machine: pool owner: etl@x") + Job("b", "machine: m1 owner: root condition: s(a)")
            + Job("c"));
        Assert.Equal(
            ["host2 1", "localhost 1", "m1 2"], report["agents"]!.AsArray().Select(agent => $"{agent!["name"]} {agent["jobs"]}"));
        Assert.Equal(
            ["tjobs agent --machine host2", "tjobs agent --machine localhost", "tjobs agent --machine m1 --allow-root"],
            report["agents"]!.AsArray().Select(agent => $"{agent!["command"]}"));
        Assert.Equal([false, true, true], report["owners"]!.AsArray().Select(owner => owner!["decision"] is not null));
        Assert.Equal(["c", "a b"], report["groups"]!.AsArray().Select(group => string.Join(' ', group!["jobs"]!.AsArray())));
    }

    [Fact]
    public void Markup_in_any_text_stays_text_and_the_page_loads_nothing()
    {
        const string Markup = "<img src=x onerror='alert(1)'>";
        var jil = Job("a", $"description: </td>{Markup}\ncommand: C:\\{Markup}\nowner: {Markup}\nmachine: `{Markup}`")
            + Job(Markup);
        var page = _harness.Run(Create, [_harness.File(jil, $"{Markup}.jil")]).Succeeded();
        Assert.Contains("&lt;/td&gt;&lt;img src=x onerror=&#39;alert(1)&#39;&gt;", page, StringComparison.Ordinal);
        Assert.Contains("The files have 1 error", page, StringComparison.Ordinal);
        Assert.DoesNotMatch("(?i)<img|<script|<link|url\\(|href=\"[^#]", page);
    }

    [Fact]
    public void A_file_that_is_not_jil_gives_no_report()
    {
        var result = _harness.Run(Create, [_harness.File("Dear all,")]);
        Assert.Equal((1, ""), (result.ExitCode, result.Stdout));
    }

    internal static AssessCommand Create(Caller caller) => new(caller, CommandTable.All, new ConsoleCommandRunner());

    private JsonNode Json(string jil) =>
        JsonNode.Parse(_harness.Run(Create, [_harness.File(jil), "--format", "json"]).Succeeded())!;
}
