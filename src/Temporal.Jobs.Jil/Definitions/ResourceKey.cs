namespace Temporal.Jobs.Jil.Definitions;

/// <summary>
/// Identifies a resource: its name, or "name on machine" if it is tied to one. No name has a blank. Keys are stored.
/// </summary>
internal static class ResourceKey
{
    public static string Of(string name, string? machine) =>
        string.IsNullOrEmpty(machine) ? name : $"{name} on {machine.ToLowerInvariant()}";

    public static string Of(JilStatement statement) =>
        Of(statement.Name, statement.Pairs.LastOrDefault(pair => pair.Name == "machine")?.Value);

    public static string NameIn(string key) => key.Split(' ')[0];
}
