using System.CommandLine;
using System.Net;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Hosting.Metrics;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

internal sealed class AgentCommand : CliCommand
{
    public AgentCommand()
        : base("agent", "Run one agent in the foreground. Its jobs go on when it stops.",
            "TEMPORAL_ADDRESS=temporal:7233 tjobs agent --machine payroll1")
    {
        var machines = new Option<string[]>("--machine")
        {
            Description = "A machine whose jobs run here; may be repeated. The default is this host's name.",
            HelpName = "NAME",
        };
        var allowRoot = new Option<bool>("--allow-root") { Description = "Run jobs as root too, as TJOBS_ALLOW_ROOT=1 does." };
        var shell = new Option<string>("--shell")
        {
            Description = "The shell of jobs that name none, as TJOBS_SHELL gives it. The default is /bin/sh.",
            HelpName = "PROGRAM",
        };
        var metrics = new MetricsOption();
        Add(machines);
        Add(allowRoot);
        Add(shell);
        Add(metrics);
        SetAction((parsed, _) => RunAsync(
            parsed.GetValue(machines) is { Length: > 0 } named ? named : LocalAgent.HostNames,
            parsed.GetValue(allowRoot) || EnvironmentVariables.AllowRoot,
            parsed.GetValue(shell),
            parsed.GetValue(metrics)));
    }

    private static bool IsMachineName(string name) => name is [not '.', ..] && !name.Any(sign => sign is <= ' ' or ',' or '/');

    private async Task RunAsync(IReadOnlyList<string> machines, bool allowRoot, string? shell, IPEndPoint? metrics)
    {
        if (machines.FirstOrDefault(name => !IsMachineName(name)) is { } wrong)
            throw new CommandException($"'{wrong}' is not a machine's name; give --machine once for each");

        using var stop = new StopSignal();
        var home = InstanceHome.FromEnvironment();
        home = home with { Name = EnvironmentVariables.Name ?? InstanceRecord.Read(home)?.Name ?? home.Name };
        var temporal = TemporalConnector.Locate(home);
        await using var log = InstanceLog.Open(home, Name);

        var client = await TemporalConnector.ConnectAsync(temporal, log, stop.Token);
        var agent = new LocalAgent(home, machines) { InstanceKeys = TrustedKeys.FindAndPin(home), AllowRoot = allowRoot };
        agent = agent with { Shell = shell ?? agent.Shell };
        agent.Prepare();
        await using var server = await MetricsServer.StartAsync(
            metrics, () => new(home.Name, client, null) { IsRegistered = () => agent.IsRegistered });
        await stop.UntilStoppedAsync(agent.RunAsync(client, log, stop.Token));
    }
}
