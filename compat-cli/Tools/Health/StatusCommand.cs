using Serilog.Core;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;

namespace Temporal.Jobs.Cli.Tools.Health;

internal sealed class StatusCommand : CliCommand
{
    private static readonly TimeSpan TemporalTimeout = TimeSpan.FromSeconds(10);

    public StatusCommand(Caller caller)
        : base(
            "status", "Show the services, the machines, and what is late or stuck. The exit code is 0 only if all is well.",
            "tjobs status", "tjobs status --format json")
    {
        var format = this.With(new FormatOption());
        SetAction(async (parsed, cancel) =>
        {
            var home = InstanceHome.FromEnvironment();
            var temporal = CheckTemporalAsync(home, cancel);
            var (name, database, status) = ReadLedger(home);
            var report = new StatusReport(name, [database, await temporal], ConsoleRecord.Read(home)?.Url, status);
            if (format.IsJson(parsed)) report.WriteJson(caller.Output);
            else report.WriteText(caller.Output);
            return report.IsWell ? 0 : 1;
        });
    }

    private static (string Name, ServiceStatus Database, InstanceStatus? Status) ReadLedger(InstanceHome home)
    {
        try
        {
            using var database = InstanceConnections.OpenDatabase();
            var status = database.Read(InstanceStatus.Read);
            return (database.Instance, new("database", true, database.Address), status);
        }
        catch (Exception fault) when (fault is CommandException || DatabaseFailures.IsDatabaseError(fault))
        {
            return (home.Name, new("database", false, ErrorText.Describe(fault)), null);
        }
    }

    /// <summary>
    /// A machine that only runs commands may have no settings for Temporal. Its problems then still show as the schedulers'
    /// stalls.
    /// </summary>
    private static async Task<ServiceStatus> CheckTemporalAsync(InstanceHome home, CancellationToken cancel)
    {
        if (!EnvironmentVariables.HasTemporalSettings && InstanceRecord.Read(home) is null)
            return new("Temporal", null, "TEMPORAL_ADDRESS is not set here");
        try
        {
            var options = TemporalConnector.Locate(home);
            await TemporalConnector.ConnectAsync(options, Logger.None, cancel).WaitAsync(TemporalTimeout, cancel);
            return new("Temporal", true, $"{options.TargetHost}, namespace {options.Namespace}");
        }
        catch (Exception fault) when (fault is CommandException or TimeoutException)
        {
            return new("Temporal", false, fault is TimeoutException ? "it gave no answer in time" : ErrorText.Describe(fault));
        }
    }
}
