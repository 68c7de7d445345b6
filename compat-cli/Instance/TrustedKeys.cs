using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Operations;
using Temporal.Jobs.Store;
using Temporal.Jobs.Workflows.Trust;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>How an agent that runs separately gets its instance's keys, and stores them.</summary>
internal static class TrustedKeys
{
    public const string Variable = "TJOBS_INSTANCE_KEY";

    /// <summary>
    /// A remote database is asked only once and the keys are then pinned, so that an impostor at its address later gains nothing.
    /// </summary>
    public static IReadOnlyList<AgentKey> FindAndPin(InstanceHome home)
    {
        var pin = Path.Combine(home.AgentFolder, $".key-{home.Name}");
        var keys = Parse(EnvironmentVariables.InstanceKey, Variable)
            ?? From(InstanceRecord.Read(home) is { } running && running.Name == home.Name ? running.Database : null, home.Name)
            ?? Parse(PrivateFile.ReadOrNull(pin), pin)
            ?? From(EnvironmentVariables.Database, home.Name)
            ?? throw new CommandException(
                $"this agent has no key for the instance {home.Name}; run 'tjobs keys' where its database can be reached,"
                + $" and set {Variable} to what it prints");
        Directory.CreateDirectory(home.AgentFolder, InstanceHome.OwnerOnly);
        if (PrivateFile.ReadOrNull(pin) != Text(keys)) PrivateFile.Write(pin, Text(keys));
        return keys;
    }

    public static AgentKey[]? From(string? address, string instance)
    {
        if (address is null) return null;
        using var database = Database.Open(address, instance);
        return InstanceKeys.ForAgents(database);
    }

    public static string Text(IEnumerable<AgentKey> keys) => string.Join(',', keys.Select(key => key.Text));

    private static AgentKey[]? Parse(string? text, string source) => text?.Split(',', StringSplitOptions.TrimEntries)
        .Select(key => AgentKey.Parse(key) ?? throw new CommandException($"{source} does not hold what 'tjobs keys' prints"))
        .ToArray();
}
