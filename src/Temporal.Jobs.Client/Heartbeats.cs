using System.Globalization;
using System.Runtime.InteropServices;

namespace Temporal.Jobs.Client;

/// <summary>Tells a job's agent that the job is alive.</summary>
internal static partial class Heartbeats
{
    private const int SigUsr2 = 12;

    /// <summary>Returns false outside a job.</summary>
    public static bool Send()
    {
        if (Environment.GetEnvironmentVariable("TJOBS_HEARTBEAT") is not { Length: > 0 } path) return false;
        try
        {
            // Only a file's owner may set its time, but whoever may write to it moves that time by truncating it.
            File.OpenHandle(path, FileMode.Create, FileAccess.Write, FileShare.ReadWrite).Dispose();
        }
        catch (UnauthorizedAccessException)
        {
            // Another user than the agent's may be unable to reach the file, and has a listener for this signal.
            var listener = Environment.GetEnvironmentVariable("AUTO_JOB_PID");
            if (!int.TryParse(listener, CultureInfo.InvariantCulture, out var pid) || pid <= 1 || Kill(pid, SigUsr2) != 0) throw;
        }
        return true;
    }

    [LibraryImport("libc", EntryPoint = "kill")]
    private static partial int Kill(int pid, int signal);
}
