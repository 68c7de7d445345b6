namespace Temporal.Jobs.Engine.Model;

/// <summary>Helpers for the sets that track what has changed.</summary>
internal static class ChangeSets
{
    private const int MaxCapacityKept = 256;

    /// <summary>Clearing a set takes time in proportion to its capacity, so one large change would slow all later ones.</summary>
    public static void ClearAndShrink<T>(this HashSet<T> changes)
    {
        changes.Clear();
        if (changes.Capacity > MaxCapacityKept) changes.TrimExcess();
    }
}
