namespace Temporal.Jobs.Engine.Model;

/// <summary>Groups of names that can be joined (union-find).</summary>
internal sealed class DisjointSets
{
    private readonly Dictionary<string, string> _parents = [];

    /// <summary>Returns whether they were in different groups.</summary>
    public bool Join(string one, string other)
    {
        (one, other) = (Find(one), Find(other));
        if (one != other) _parents[one] = other;
        return one != other;
    }

    /// <summary>The name that stands for the group.</summary>
    public string Find(string name)
    {
        // Path halving, so that a long chain is not walked again and again.
        while (_parents.TryGetValue(name, out var parent)) name = _parents[name] = _parents.GetValueOrDefault(parent, parent);
        return name;
    }
}
