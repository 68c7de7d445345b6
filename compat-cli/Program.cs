using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting;

namespace Temporal.Jobs.Cli;

internal static class Program
{
    private static int Main(string[] args) => CommandRunner.Run(CommandTable.All, args);
}
