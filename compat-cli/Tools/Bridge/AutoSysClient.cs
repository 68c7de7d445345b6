using System.Diagnostics;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>AutoSys did not answer, or refused. The message is one line that names the command.</summary>
internal sealed class AutoSysException(string message) : Exception(message);

/// <summary>Runs AutoSys's own commands, one at a time and no more often than the site allows.</summary>
internal sealed class AutoSysClient(IAutoSysCommands commands, int maxCallsPerMinute, CancellationToken stop)
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);

    private readonly Queue<long> _recentCalls = new();

    /// <summary>How long the slowest command has taken since this was last reset.</summary>
    public TimeSpan LongestCall { get; set; }

    /// <summary>Throws unless the command succeeds.</summary>
    public AutoSysAnswer Run(AutoSysCall call) => TryRun(call) is var answer && answer.ExitCode == 0
        ? answer
        : throw new AutoSysException(Failure(call, answer));

    public static string Failure(AutoSysCall call, AutoSysAnswer answer) => Printable.Line(
        $"{call with { Input = "" }} exited with {answer.ExitCode}: "
        + Programs.LastOutput(answer.Errors.Trim().Length > 0 ? answer.Errors : answer.Text));

    public AutoSysAnswer TryRun(AutoSysCall call)
    {
        AwaitTurn();
        var began = Stopwatch.GetTimestamp();
        var answer = commands.Run(call);
        if (Stopwatch.GetElapsedTime(began) is var took && took > LongestCall) LongestCall = took;
        return answer;
    }

    public string NewFile() => commands.NewFile();

    public void Pause(TimeSpan time)
    {
        stop.WaitHandle.WaitOne(time);
        stop.ThrowIfCancellationRequested();
    }

    private void AwaitTurn()
    {
        stop.ThrowIfCancellationRequested();
        if (_recentCalls.Count >= maxCallsPerMinute && Minute - Stopwatch.GetElapsedTime(_recentCalls.Dequeue()) is var wait
            && wait > TimeSpan.Zero)
            Pause(wait);
        _recentCalls.Enqueue(Stopwatch.GetTimestamp());
    }
}
