using System.Collections.Concurrent;
using System.Text;
using Temporal.Jobs.Cli.AutoSys.Definitions;
using Temporal.Jobs.Cli.AutoSys.Events;
using Temporal.Jobs.Cli.AutoSys.Reports;
using Temporal.Jobs.Cli.Tools.Bridge;
using Temporal.Jobs.Store;

namespace Temporal.Jobs.Integration.Tests.Tools.Bridge;

/// <summary>An instance's AutoSys commands, run in the test's process, which takes a hundredth of the time.</summary>
internal sealed class InProcessCommands(Database database) : IAutoSysCommands, IDisposable
{
    private readonly CommandHarness _harness = new(database);

    public ConcurrentQueue<AutoSysCall> Calls { get; } = [];

    /// <summary>Stands between the bridge and each command. It is given the call, and what runs it.</summary>
    public Func<AutoSysCall, Func<AutoSysAnswer>, AutoSysAnswer>? Intercept { get; set; }

    public void AwaitEarlierCalls(CancellationToken stop) => stop.ThrowIfCancellationRequested();

    public string NewFile() => Path.Combine(_harness.Folder, Path.GetRandomFileName());

    public AutoSysAnswer Run(AutoSysCall call)
    {
        Calls.Enqueue(call);
        return Intercept is { } intercept ? intercept(call, () => RunDirectly(call)) : RunDirectly(call);
    }

    public AutoSysAnswer RunDirectly(AutoSysCall call)
    {
        var result = _harness.Run(
            caller => call.Program switch
            {
                "autorep" => new AutorepCommand(caller),
                "sendevent" => new SendeventCommand(caller),
                "jil" => new JilCommand(caller),
                _ => new AutocalCommand(caller),
            },
            call.Program == "jil" ? [_harness.NewFile(call.Input)] : call.Arguments);
        return new(result.ExitCode, Encoding.UTF8.GetBytes(result.Stdout), result.Stderr);
    }

    public void Dispose() => _harness.Dispose();
}
