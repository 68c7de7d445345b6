using System.Text.Json.Nodes;
using Temporal.Jobs.Cli.AutoSys.Definitions;
using Temporal.Jobs.Cli.Tools.Check;
using Temporal.Jobs.Integration.Tests.Support;
using static Temporal.Jobs.Cli.Tests.Support.CommandHarness;

namespace Temporal.Jobs.Integration.Tests.Tools.Check;

public sealed class LiveCheckTests : IDisposable
{
    private readonly CommandHarness _harness = new();

    public void Dispose() => _harness.Dispose();

    [Fact]
    public async Task The_running_instance_is_checked_like_files()
    {
        await _harness.ConnectAsync();
        var jil = Job("a", "n_retrys: 1\tcondition: s(a)") + Job("b", "condition: s(gone)");
        _harness.Run(caller => new JilCommand(caller), [_harness.File(jil)]).Succeeded();
        var problems = JsonNode.Parse(Check("--live", "--format", "json").Succeeded())!["problems"]!.AsArray();
        Assert.Equal(["a never-starts", "b undefined-job"], problems.Select(problem => $"{problem!["job"]} {problem["code"]}"));
        Assert.Equal("give files or --live, not both", Check("--live", "x.jil").FailedInOneLine());
        Assert.Equal("name the JIL files, or give --live", Check().FailedInOneLine());
    }

    private CommandResult Check(params string[] arguments) => _harness.Run(caller => new CheckCommand(caller), arguments);
}
