using System.Diagnostics;
using System.Text;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>The built program, or any other, as a real process. Disposing of it kills it if it still runs.</summary>
internal sealed class TjobsProcess : IDisposable
{
    private readonly Process _process;
    private readonly StringBuilder _stdout = new();
    private readonly StringBuilder _stderr = new();
    private readonly Task _streams;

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

        _process = StartOnOwnThread(start);
        _streams = Task.WhenAll(
            CollectAsync(_process.StandardOutput, _stdout), CollectAsync(_process.StandardError, _stderr), FeedAsync(stdin));
    }

    public int Id => _process.Id;

    public bool HasExited => _process.HasExited;

    /// <summary>What it has written so far.</summary>
    public string Stdout => Snapshot(_stdout);

    public string Stderr => Snapshot(_stderr);

    /// <summary>Waits until stderr holds the text.</summary>
    public async Task LogsAsync(string text)
    {
        await Eventually.TrueAsync(() => _streams.IsCompleted || Stderr.Contains(text, StringComparison.Ordinal));
        Assert.True(Stderr.Contains(text, StringComparison.Ordinal), $"Ended without '{text}':\n{Stderr}");
    }

    public void Send(Signal signal)
    {
        if (!_process.HasExited)
            ProcessId.Of(_process.Id)?.Send(signal);
    }

    /// <summary>Waits for its pipes to close too, so a child that holds them fails the test.</summary>
    public async Task<CommandResult> WaitAsync()
    {
        try
        {
            await Task.WhenAll(_process.WaitForExitAsync(), _streams).WaitAsync(Eventually.Limit);
        }
        catch (TimeoutException)
        {
            Assert.Fail($"Never ended: {string.Join(' ', _process.StartInfo.ArgumentList)}\n{Stderr}\n{Stdout}");
        }

        return new(_process.ExitCode, Stdout, Stderr);
    }

    public void Dispose()
    {
        _process.Kill();
        _process.WaitForExit();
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
            await using var input = _process.StandardInput;
            await input.WriteAsync(stdin);
        }
        catch (IOException)
        {
            // A command may end without reading its input.
        }
    }
}
