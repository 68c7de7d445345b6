using Serilog;
using Serilog.Core;
using Serilog.Events;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>Logs to stderr, and to daily files in the home, of which the last 14 are kept.</summary>
internal static class InstanceLog
{
    public static Logger Open(InstanceHome home, string name, LoggingLevelSwitch? console = null)
    {
        home.Create();
        return new LoggerConfiguration()
            .MinimumLevel.Override("Temporalio", LogEventLevel.Warning)
            .WriteTo.Console(new LogLine("HH:mm:ss"), levelSwitch: console, standardErrorFromLevel: LogEventLevel.Verbose)
            .WriteTo.File(
                new LogLine("yyyy-MM-dd HH:mm:ss.fff zzz"),
                Path.Combine(home.LogsFolder, $"{name}-.log"),
                fileSizeLimitBytes: 100 << 20,
                shared: true,
                rollingInterval: RollingInterval.Day,
                rollOnFileSizeLimit: true,
                retainedFileCountLimit: 14)
            .CreateLogger();
    }
}
