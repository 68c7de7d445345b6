using Temporal.Jobs.Cli.Embedded;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Shell;

namespace Temporal.Jobs.Cli.Lifecycle;

internal sealed class DownCommand : CliCommand
{
    public DownCommand()
        : base("down", "Stop the instance.", "tjobs down") =>
        SetAction((_, _) => Service.Postgres.StopAsync(InstanceHome.FromEnvironment()));
}
