namespace Temporal.Jobs.Engine.Model;

internal static class ChangeSets
{
    private const int LargestKept = 256;

    /// <summary>Clearing costs a set's capacity, so one large change would slow every small one after it.</summary>
    public static void ClearAndShrink<T>(this HashSet<T> changes)
    {
        changes.Clear();
        if (changes.Capacity > LargestKept) changes.TrimExcess();
    }
}
