using Temporal.Jobs.Store.Writing;

namespace Temporal.Jobs.Store.Bridge;

/// <summary>One kind of the bridge's records, all in memory. Only the one running bridge writes them.</summary>
internal sealed class BridgeRecords<T>(Sql sql, string kind) where T : class
{
    private readonly HashSet<string> _changed = [];

    private readonly Dictionary<string, T> _all = sql
        .Query("select name, value from bridge_record where kind = $1", row => (row.GetString(0), row.GetJson<T>(1)), kind)
        .ToDictionary();

    public IReadOnlyDictionary<string, T> All => _all;

    /// <summary>Null means absent.</summary>
    public T? this[string name]
    {
        get => _all.GetValueOrDefault(name);
        set
        {
            if (Equals(this[name], value)) return;
            if (value is null) _all.Remove(name);
            else _all[name] = value;
            _changed.Add(name);
        }
    }

    /// <summary>If the transaction then fails, the records must be read anew.</summary>
    public void Write(Batch batch)
    {
        if (_changed.Count == 0) return;
        batch.Add("delete from bridge_record where kind = $1 and name = any($2)", kind, _changed.ToArray());
        batch.Insert("bridge_record", _changed.Where(_all.ContainsKey).Select(name => new { kind, name, Value = _all[name] }));
        _changed.Clear();
    }
}
