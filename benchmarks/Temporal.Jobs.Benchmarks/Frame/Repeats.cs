namespace Temporal.Jobs.Benchmarks.Frame;

internal sealed record Repeats(int Count)
{
    /// <summary>Gives each side's results. The sides take turns, so that a change in the machine's load hits all alike.</summary>
    public async Task<List<T>[]> AlternateAsync<T>(params Func<Task<T>>[] sides)
    {
        var results = Array.ConvertAll(sides, _ => new List<T>());
        for (var round = 0; round < Count; round++)
        {
            foreach (var (index, side) in sides.Index()) results[index].Add(await side());
        }

        return results;
    }

    /// <summary>Gives each side's median.</summary>
    public async Task<T[]> MediansAsync<T>(params Func<Task<T>>[] sides) where T : IComparable<T> =>
        Array.ConvertAll(await AlternateAsync(sides), Median);

    public static T Median<T>(IEnumerable<T> values) where T : IComparable<T>
    {
        var sorted = values.Order().ToList();
        return sorted[sorted.Count / 2];
    }
}
