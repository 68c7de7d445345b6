using System.Globalization;
using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Cli.Hosting.Settings;

/// <summary>AutoSys's settings for jobs that wait in a queue or for a machine.</summary>
internal static class QueueSettings
{
    private const int MaxSeconds = 3600;

    public static EngineSettings Read(SettingsReader given, EngineSettings settings)
    {
        var (interval, burst) = Pace(given);
        return settings with
        {
            EvaluateQueuedJobStarts =
                given.Number("EvaluateQueuedJobStarts", -1, max: 2) is >= 0 and var test ? (QueuedJobTest)test : null,
            GlobalPendMachStatus = PendingStatus(given),
            GlobalPendMachDelay = given.Number("GlobalPendMachDelay", 0, max: MaxSeconds),
            GlobalPendMachInterval = interval,
            GlobalPendMachBurst = burst,
        };
    }

    private static JobStatus? PendingStatus(SettingsReader given) => given.Take("GlobalPendMachStatus") is not { } setting
        ? null
        : Codes.Parse<JobStatus>(setting.Value) switch
        {
            JobStatus.PendingMachine => null,
            { } status when status.HasEnded() || status is JobStatus.Inactive or JobStatus.OnIce => status,
            _ => throw setting.Mistake(
                $"must be PEND_MACH, FAILURE, INACTIVE, ON_ICE, SUCCESS or TERMINATED, not '{setting.Value}'"),
        };

    private static (int Seconds, int Jobs) Pace(SettingsReader given) => given.Take("GlobalPendMachInterval") is not { } setting
        ? (0, 1)
        : Array.ConvertAll(setting.Value.Split(','), Number) switch
        {
            [>= 0 and <= MaxSeconds and var seconds] => (seconds, 1),
            [>= 0 and <= MaxSeconds and var seconds, > 0 and var burst] => (seconds, burst),
            _ => throw setting.Mistake($"must be seconds up to {MaxSeconds}, or seconds,jobs as in 10,5, not '{setting.Value}'"),
        };

    private static int Number(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number : -1;
}
