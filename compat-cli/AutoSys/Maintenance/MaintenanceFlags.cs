using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

/// <summary>The flags that the maintenance commands share.</summary>
internal static class MaintenanceFlags
{
    private const int MaxDays = 100_000;

    public static Option<int?> Days(this Command command, string flag, string rows, params string[] aliases) =>
        command.Number(flag, "days", $"Remove {rows} that are this many days old, or older.", 0, MaxDays, aliases);
}
