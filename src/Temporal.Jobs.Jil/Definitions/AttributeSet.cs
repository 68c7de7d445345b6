using Temporal.Jobs.Jil.JobTypes;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Jil.Definitions;

internal sealed record AttributeValue(string Name, string Value);

/// <summary>A definition's attributes as text, in order. A name repeats if the attribute can have several values.</summary>
internal sealed record AttributeSet(IReadOnlyList<AttributeValue> Values)
{
    public static AttributeSet Empty { get; } = new([]);

    public string? this[string name]
    {
        get
        {
            for (var index = Values.Count - 1; index >= 0; index--)
            {
                if (Values[index].Name == name)
                    return Values[index].Value;
            }

            return null;
        }
    }

    /// <summary>The pairs as they are, in order.</summary>
    public static AttributeSet Of(IEnumerable<JilPair> pairs) =>
        new([.. pairs.Select(pair => new AttributeValue(pair.Name, pair.Value))]);

    public IEnumerable<string> All(string name) => Values.Where(value => value.Name == name).Select(value => value.Value);

    /// <summary>A job after an insert or an update. It always has a <c>job_type</c>, spelt as in an export.</summary>
    public AttributeSet With(IEnumerable<JilPair> pairs) => AsJob(Of(pairs).Values);

    /// <summary>A job for the run that an override applies to.</summary>
    public AttributeSet WithOverride(AttributeSet changes) =>
        AsJob([.. changes.Values.Select(change => Vocabulary.Values.IsNull(change.Value) ? change with { Value = "" } : change)]);

    /// <summary>
    /// The last value wins and an empty one unsets. For an attribute with several values, the new values together replace the
    /// old ones. Unknown attributes count as such, since the job types of later AutoSys releases repeat theirs.
    /// </summary>
    public AttributeSet Merge(IEnumerable<AttributeValue> changes, AttributeTable table)
    {
        var changed = new OrderedDictionary<string, List<AttributeValue>>();
        foreach (var change in changes)
        {
            if (!changed.TryGetValue(change.Name, out var given))
                changed.Add(change.Name, given = []);
            if (change.Value.Length == 0 || table.Find(change.Name)?.Has(AttributeTraits.AddsUp) == false)
                given.Clear();
            if (change.Value.Length > 0)
                given.Add(change);
        }

        var kept = Values.Where(value => !changed.ContainsKey(value.Name));
        return new([.. kept.Concat(changed.Values.SelectMany(given => given)).OrderBy(value => table.RankOf(value.Name))]);
    }

    public bool Equals(AttributeSet? other) => other is not null && Values.SequenceEqual(other.Values);

    public override int GetHashCode() => Values.Aggregate(0, HashCode.Combine);

    private AttributeSet AsJob(IReadOnlyList<AttributeValue> changes)
    {
        var type = JobTypeTable.Canonical(new AttributeSet(changes)["job_type"] ?? this["job_type"]);
        return Merge(changes.Append(new AttributeValue("job_type", type)), JobAttributes.Table);
    }
}
