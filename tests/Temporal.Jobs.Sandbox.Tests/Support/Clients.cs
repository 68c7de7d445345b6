using Temporalio.Runtime;

namespace Temporal.Jobs.Sandbox.Tests.Support;

internal static class Clients
{
    // The SDK would warn of every large payload and stale token that the tests send on purpose.
    private static readonly TemporalRuntime Quiet = new(new(new() { Logging = new(new("ERROR")) }));

    public static Task<TemporalClient> ConnectAsync(string address, string name = ManualWorker.Namespace) =>
        TemporalClient.ConnectAsync(new(address) { Namespace = name, Runtime = Quiet });
}
