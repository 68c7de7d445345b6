using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>The setting AutoSysRelease in a home's config file.</summary>
internal static class ReleaseSetting
{
    public static AutoSysRelease Of(Setting? setting) => setting is null
        ? default
        : Releases.Parse(setting.Value) ?? throw setting.Mistake($"must be {Releases.Choices}, not '{setting.Value}'");

    /// <summary>For a command that reaches no instance. It also works for a user who has no home, or may not read it.</summary>
    public static AutoSysRelease Configured()
    {
        if (EnvironmentVariables.Home is null && InstanceHome.UserFolder is null) return default;
        try
        {
            return Of(SettingsFile.Read(InstanceHome.FromEnvironment().ConfigFile).Find(Releases.SettingKey));
        }
        catch (UnauthorizedAccessException)
        {
            return default;
        }
    }

    /// <summary>Writes the setting, so that the next start does not quietly go back to other rules.</summary>
    /// <returns>Whether the file had to change.</returns>
    public static bool Save(InstanceHome home, AutoSysRelease release)
    {
        var old = SettingsFile.Read(home.ConfigFile).Find(Releases.SettingKey);
        if ((old is null ? AutoSysRelease.R4 : Releases.Parse(old.Value)) == release) return false;
        try
        {
            var text = File.Exists(home.ConfigFile) ? TextFile.Decode(File.ReadAllBytes(home.ConfigFile)) : "";
            var lines = text.TrimEnd().Split('\n').Where(line => text.Length > 0 && !IsSetting(line));
            File.WriteAllLines(home.ConfigFile, lines.Append($"{Releases.SettingKey}={release.AutoSysName()}"));
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"--release cannot be saved in {home.ConfigFile}: {failure.Message}");
        }

        static bool IsSetting(string line) =>
            line.Split('=')[0].Trim().Equals(Releases.SettingKey, StringComparison.OrdinalIgnoreCase);
    }
}
