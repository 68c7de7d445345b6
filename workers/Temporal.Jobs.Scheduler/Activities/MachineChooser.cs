using System.Diagnostics;
using Temporal.Jobs.Engine.Orders;
using Temporalio.Activities;
using Temporalio.Exceptions;

namespace Temporal.Jobs.Scheduler.Activities;

/// <summary>
/// Runs the back-quoted script of a job's <c>machine</c> attribute, whose last line of output names the machine.
/// </summary>
internal sealed class MachineChooser(string instance)
{
    private static readonly TimeSpan ScriptTimeout = TimeSpan.FromMinutes(1);
    private static readonly string[] InheritedVariables = ["PATH", "HOME", "USER", "LOGNAME", "LANG", "TZ"];

    public async Task<string> ChooseAsync(ChooseOrder order)
    {
        var start = new ProcessStartInfo("/bin/sh", ["-c", order.Script])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // The scheduler's own environment may hold passwords.
        foreach (var name in start.Environment.Keys.Except(InheritedVariables).ToList()) start.Environment.Remove(name);
        start.Environment["AUTO_JOB_NAME"] = order.Job;
        start.Environment["AUTOSERV"] = instance;

        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(ActivityExecutionContext.Current.CancellationToken);
        deadline.CancelAfter(ScriptTimeout);
        using var script = Process.Start(start)!;
        script.StandardInput.Close();
        try
        {
            var lines = await Task.WhenAll(
                LastLineAsync(script.StandardOutput, deadline.Token), LastLineAsync(script.StandardError, deadline.Token));
            await script.WaitForExitAsync(deadline.Token);
            if (script.ExitCode != 0) throw Failure($"it exited with {script.ExitCode}. {lines[1]}".TrimEnd());
            return lines[0] is { Length: > 0 and <= 255 } name
                && name.All(c => char.IsAsciiLetterOrDigit(c) || c is '.' or '-' or '_')
                ? name
                : throw Failure($"it printed '{lines[0]}', which is no machine's name.");
        }
        catch (OperationCanceledException)
        {
            script.Kill(entireProcessTree: true);
            throw Failure("it did not finish in time.");
        }
    }

    private static ApplicationFailureException Failure(string message) => new(message, nonRetryable: true);

    private static async Task<string> LastLineAsync(StreamReader output, CancellationToken cancel)
    {
        var last = "";
        while (await output.ReadLineAsync(cancel) is { } line)
        {
            if (line.Trim() is { Length: > 0 } text) last = text[..Math.Min(text.Length, 300)];
        }
        return last;
    }
}
