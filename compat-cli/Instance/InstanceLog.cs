using System.Globalization;
using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>Logs to stderr and to a fortnight of files in the home.</summary>
internal static class InstanceLog
{
    private const string Entry = "{Level:u3} {Message:lj}{NewLine}{Exception}";

    public static Logger Open(InstanceHome home, string name, LoggingLevelSwitch? console = null)
    {
        home.Create();
        return new LoggerConfiguration()
            .MinimumLevel.Override("Temporalio", LogEventLevel.Warning)
            .WriteTo.Console(
                outputTemplate: "{Timestamp:HH:mm:ss} " + Entry,
                formatProvider: CultureInfo.InvariantCulture,
                levelSwitch: console,
                standardErrorFromLevel: LogEventLevel.Verbose)
            .WriteTo.File(
                Path.Combine(home.LogsFolder, $"{name}-.log"),
                outputTemplate: "{Timestamp:yyyy-MM-dd HH:mm:ss.fff zzz} " + Entry,
                formatProvider: CultureInfo.InvariantCulture,
                fileSizeLimitBytes: 100 << 20,
                shared: true,
                rollingInterval: RollingInterval.Day,
                rollOnFileSizeLimit: true,
                retainedFileCountLimit: 14)
            .CreateLogger();
    }
}
