using System.Globalization;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Client;

namespace Temporal.Jobs.Cli.Operations;

internal sealed class AutoheartbeatCommand : CliCommand
{
    private const int SigUsr2 = 12;

    public AutoheartbeatCommand()
        : base("autoheartbeat", "From inside a job, tell its agent that it is alive.",
            "for file in *.csv; do load $file; autoheartbeat; done") =>
        SetAction(_ => Beat());

    private static void Beat()
    {
        try
        {
            if (!JobsClient.Heartbeat()) throw new CommandException("this works only inside a job");
        }
        catch (UnauthorizedAccessException)
        {
            // Another user than the agent's may be unable to reach the file, and has a listener for this signal.
            var listener = Environment.GetEnvironmentVariable("AUTO_JOB_PID");
            if (!int.TryParse(listener, CultureInfo.InvariantCulture, out var pid) || pid <= 1 || Libc.kill(pid, SigUsr2) != 0)
                throw;
        }
    }
}
