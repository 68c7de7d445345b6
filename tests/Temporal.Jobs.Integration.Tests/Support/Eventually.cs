using System.Diagnostics;
using System.Runtime.CompilerServices;
using Xunit.Sdk;

namespace Temporal.Jobs.Integration.Tests.Support;

/// <summary>Waits on a condition. The limit only ends a test that has already failed, so it is generous.</summary>
internal static class Eventually
{
    public static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    public static Task TrueAsync(Func<bool> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        TrueAsync(() => Task.FromResult(condition()), what);

    public static Task TrueAsync(Func<Task<bool>> condition, [CallerArgumentExpression(nameof(condition))] string what = "") =>
        PassesAsync(async () => Assert.True(await condition(), $"Never true: {what}"));

    public static Task EqualAsync<T>(T expected, Func<Task<T>> actual) =>
        PassesAsync(async () => Assert.Equal(expected, await actual()));

    /// <summary>Repeats until no assertion fails.</summary>
    public static async Task PassesAsync(Func<Task> assertions)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            try
            {
                await assertions();
                return;
            }
            catch (XunitException) when (waited.Elapsed < Limit)
            {
                await Task.Delay(50);
            }
        }
    }
}
