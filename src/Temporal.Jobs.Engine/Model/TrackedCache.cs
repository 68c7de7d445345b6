namespace Temporal.Jobs.Engine.Model;

/// <summary>Named values that are read on first use, and whose changes are tracked. Null means absent.</summary>
internal sealed class TrackedCache<T>(Func<string, T?> read) where T : class
{
    private readonly Dictionary<string, T?> _known = [];
    private readonly HashSet<string> _changed = [];

    public IEnumerable<(string Name, T? Value)> Changes => _changed.Select(name => (name, _known[name]));

    public T? this[string name]
    {
        get => _known.TryGetValue(name, out var value) ? value : _known[name] = read(name);
        set
        {
            _known[name] = value;
            _changed.Add(name);
        }
    }

    /// <summary>The names that have a value, given those that were stored before any change here.</summary>
    public IEnumerable<string> Names(IEnumerable<string> stored) =>
        [.. stored.Union(_known.Keys).Where(name => !_known.TryGetValue(name, out var value) || value is not null)];

    public void AcceptChanges() => _changed.ClearAndShrink();

    public void Forget() => _known.Clear();

    public void Forget(string name) => _known.Remove(name);
}
