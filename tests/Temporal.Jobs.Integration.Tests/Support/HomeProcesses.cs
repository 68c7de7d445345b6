using Temporal.Jobs.Cli.Hosting.Embedded;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>The processes that are recorded in an instance's home.</summary>
internal static class HomeProcesses
{
    public static ProcessId Owner(this InstanceHome home) => Assert.IsType<ProcessId>(InstanceOwner.Read(home));

    public static ProcessId Server(this InstanceHome home, Service service) =>
        Assert.IsType<ProcessId>(ProcessId.Parse(PrivateFile.ReadOrNull(service.PidFile(home))));

    public static async Task CrashAsync(this ProcessId process)
    {
        process.Send(Signal.Kill);
        await Eventually.TrueAsync(() => !process.IsAlive);
    }
}
