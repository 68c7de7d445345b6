using System.Diagnostics;
using System.Text;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Shell;

namespace Temporal.Jobs.Integration.Tests.Support;

internal sealed record CommandResult(int ExitCode, string Stdout, string Stderr)
{
    /// <summary>Asserts success, and returns stdout.</summary>
    public string Succeeded()
    {
        Assert.True(ExitCode == 0, $"Exit code {ExitCode}\n{Stderr}\n{Stdout}");
        return Stdout;
    }

    /// <summary>Asserts a failure that was told in one line, and returns that line.</summary>
    public string FailedInOneLine()
    {
        Assert.NotEqual(0, ExitCode);
        return Assert.Single(Stderr.Split('\n', StringSplitOptions.RemoveEmptyEntries));
    }
}

/// <summary>The built program, or any other, as a real process. Disposing of it kills it if it still runs.</summary>
internal sealed class TjobsProcess : IDisposable
{
    private readonly Process process;
    private readonly StringBuilder stdout = new();
    private readonly StringBuilder stderr = new();
    private readonly Task streams;

    /// <summary>A variable whose value is null is removed.</summary>
    public TjobsProcess(
        string program, string[] arguments, IReadOnlyDictionary<string, string?> variables, string folder, string stdin)
    {
        // setpriv has the kernel end the process if the test host is killed. A host in the background ignores SIGINT.
        var start = new ProcessStartInfo(
            "setpriv", ["--pdeathsig=TERM", "/usr/bin/env", "--default-signal=INT", program, .. arguments])
        {
            WorkingDirectory = folder,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        start.Environment["DOTNET_ROOT"] = ThisProgram.DotnetRoot;
        foreach (var (name, value) in variables)
        {
            if (value is null)
                start.Environment.Remove(name);
            else
                start.Environment[name] = value;
        }

        process = StartOnOwnThread(start);
        streams = Task.WhenAll(
            CollectAsync(process.StandardOutput, stdout), CollectAsync(process.StandardError, stderr), FeedAsync(stdin));
    }

    public int Id => process.Id;

    public bool HasExited => process.HasExited;

    /// <summary>What it has written so far.</summary>
    public string Stdout => Snapshot(stdout);

    public string Stderr => Snapshot(stderr);

    /// <summary>Waits until stderr holds the text.</summary>
    public async Task LogsAsync(string text)
    {
        await Eventually.TrueAsync(() => streams.IsCompleted || Stderr.Contains(text, StringComparison.Ordinal));
        Assert.True(Stderr.Contains(text, StringComparison.Ordinal), $"Ended without '{text}':\n{Stderr}");
    }

    public void Send(Signal signal)
    {
        if (!process.HasExited)
            ProcessId.Of(process.Id)?.Send(signal);
    }

    /// <summary>Waits for its pipes to close too, so a child that holds them fails the test.</summary>
    public async Task<CommandResult> WaitAsync()
    {
        try
        {
            await Task.WhenAll(process.WaitForExitAsync(), streams).WaitAsync(Eventually.Limit);
        }
        catch (TimeoutException)
        {
            Assert.Fail($"Never ended: {string.Join(' ', process.StartInfo.ArgumentList)}\n{Stderr}\n{Stdout}");
        }

        return new(process.ExitCode, Stdout, Stderr);
    }

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
    }

    /// <summary>The kernel's "parent" is the thread that started the process, so that thread has to outlive it.</summary>
    private static Process StartOnOwnThread(ProcessStartInfo start)
    {
        var started = new TaskCompletionSource<Process>(TaskCreationOptions.RunContinuationsAsynchronously);
        var parent = new Thread(() =>
        {
            try
            {
                var child = Process.Start(start)!;
                started.SetResult(child);
                child.WaitForExit();
            }
            catch (Exception failure)
            {
                started.TrySetException(failure);
            }
        });
        parent.IsBackground = true;
        parent.Start();
        return started.Task.GetAwaiter().GetResult();
    }

    private static string Snapshot(StringBuilder text)
    {
        lock (text)
            return text.ToString();
    }

    private static async Task CollectAsync(StreamReader reader, StringBuilder text)
    {
        using (reader)
        {
            var buffer = new char[4096];
            while (await reader.ReadAsync(buffer) is > 0 and var count)
            {
                lock (text)
                    text.Append(buffer, 0, count);
            }
        }
    }

    private async Task FeedAsync(string stdin)
    {
        try
        {
            await using var input = process.StandardInput;
            await input.WriteAsync(stdin);
        }
        catch (IOException)
        {
            // A command may end without reading its input.
        }
    }
}
