using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Client;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed class AutoheartbeatCommand : CliCommand
{
    public AutoheartbeatCommand()
        : base("autoheartbeat", "From inside a job, tell its agent that it is alive.",
            "for file in *.csv; do load $file; autoheartbeat; done") =>
        SetAction(_ => Beat());

    private static void Beat()
    {
        if (!JobsClient.Heartbeat()) throw new CommandException("this works only inside a job");
    }
}
