using CsCheck;

namespace Temporal.Jobs.Jil.Tests;

internal static class Seeded
{
    /// <summary>Tries the same cases on every run. CsCheck's own <c>seed</c> fixes only the first of them.</summary>
    public static void Check<T>(Gen<T> cases, int count, Action<T> assert)
    {
        for (var seed = 0UL; seed < (ulong)count; seed++)
            cases.Sample(assert, seed: new PCG(1, seed).ToString(), iter: 1, threads: 1);
    }
}
