using System.Collections.Frozen;

namespace Temporal.Jobs.Jil.Vocabulary;

/// <summary>The attributes of one kind of definition, in the order of an export.</summary>
internal sealed class AttributeTable(params AttributeInfo[] rows)
{
    private readonly FrozenDictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> _ranks = rows.Index()
        .ToFrozenDictionary(row => row.Item.Name, row => row.Index, StringComparer.OrdinalIgnoreCase)
        .GetAlternateLookup<ReadOnlySpan<char>>();

    public IReadOnlyList<AttributeInfo> Rows => rows;

    public IEnumerable<string> Names => rows.Select(row => row.Name);

    public AttributeInfo? Find(ReadOnlySpan<char> name) => _ranks.TryGetValue(name, out var rank) ? rows[rank] : null;

    /// <summary>Unknown attributes come last.</summary>
    public int RankOf(string name) => _ranks.TryGetValue(name, out var rank) ? rank : rows.Length;
}
