namespace Temporal.Jobs.Sandbox.Tests.Support;

internal static class Eventually
{
    public static readonly TimeSpan WaitLimit = TimeSpan.FromSeconds(60);

    public static async Task TrueAsync(Func<Task<bool>> condition)
    {
        using var limit = new CancellationTokenSource(WaitLimit);
        using var ticks = new PeriodicTimer(TimeSpan.FromMilliseconds(25));
        while (!await condition())
            await ticks.WaitForNextTickAsync(limit.Token);
    }
}
