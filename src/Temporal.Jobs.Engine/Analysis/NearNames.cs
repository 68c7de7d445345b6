using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Engine.Analysis;

/// <summary>Matches many unknown names against many known ones without comparing each with each.</summary>
internal static class NearNames
{
    /// <summary>Numbered names all resemble each other, so the candidates for one spelling are capped.</summary>
    private const int MaxPerSpelling = 8;

    /// <summary>For each unknown name, a known one that differs by case, by one letter, or by a swap of two.</summary>
    public static Dictionary<string, string> Match(IReadOnlyCollection<string> unknown, IEnumerable<string> known)
    {
        if (unknown.Count == 0) return [];
        var candidates = unknown.SelectMany(Spellings).Distinct().ToDictionary(spelling => spelling, _ => new List<string>());
        foreach (var name in known)
        {
            foreach (var spelling in Spellings(name))
            {
                if (candidates.TryGetValue(spelling, out var names) && names.Count < MaxPerSpelling) names.Add(name);
            }
        }

        var matches = new Dictionary<string, string>();
        foreach (var name in unknown)
        {
            var near = Spellings(name).SelectMany(spelling => candidates[spelling]).Where(other => other != name);
            if (MessageText.Misspelt(name, near.Distinct().Take(MaxPerSpelling)) is { } match) matches[name] = match;
        }
        return matches;
    }

    /// <summary>
    /// The name, and the name less each one letter. Two names that differ by one typing error share one of these.
    /// </summary>
    private static IEnumerable<string> Spellings(string name)
    {
        var upper = name.ToUpperInvariant();
        return Enumerable.Range(0, upper.Length).Select(index => upper.Remove(index, 1)).Prepend(upper);
    }
}
