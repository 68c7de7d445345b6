using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>An instance's name, and its database as a URL or an Npgsql connection string.</summary>
internal sealed record InstanceLocation(string Name, string Database)
{
    /// <summary>Keeps the password out of logs.</summary>
    public override string ToString() => Name;
}

/// <summary>How a command finds its database.</summary>
internal static class InstanceLocator
{
    /// <summary>Finds this instance, or the other one that <c>-S</c> named.</summary>
    public static InstanceLocation Locate(string? other = null)
    {
        var home = InstanceHome.FromEnvironment();
        if (other is null)
            return Own(home);

        InstanceName.Check(other, "-S");
        return SettingsFile.Read(home.ConfigFile).Instances.TryGetValue(other, out var database)
            ? new(other, database)
            : Own(home) with { Name = other };
    }

    public static CommandException NotRunning(InstanceHome home, string? variable = null) =>
        new($"no instance is running; run tjobs up{(variable is null ? "" : $", or set {variable}")} (home: {home.Folder})");

    private static InstanceLocation Own(InstanceHome home)
    {
        if (EnvironmentVariables.Database is { } database)
            return new(home.Name, database);

        var running = InstanceRecord.Read(home) ?? throw NotRunning(home, "TJOBS_DATABASE");
        return new(EnvironmentVariables.Name ?? running.Name, running.Database);
    }
}
