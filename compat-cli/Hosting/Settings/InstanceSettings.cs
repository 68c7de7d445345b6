using Temporal.Jobs.Cli.AutoSys.EventLog;
using Temporal.Jobs.Cli.AutoSys.Maintenance;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Hosting.ConsoleCommands;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Scheduler;
using Temporal.Jobs.Scheduler.Services;

namespace Temporal.Jobs.Cli.Hosting.Settings;

/// <summary>What each key of the config file means.</summary>
internal static class InstanceSettings
{
    public static SchedulerOptions Read(InstanceHome home) => From(SettingsFile.Read(home.ConfigFile));

    public static SchedulerOptions From(SettingsFile file)
    {
        var given = new SettingsReader(file);
        var defaults = new SchedulerOptions();
        var zone = given.Zone("TimeZone");
        var options = defaults with
        {
            Engine = QueueSettings.Read(given, Engine(given, defaults.Engine)) with { TimeZone = zone ?? MachineZone() },
            SetsTimeZone = zone is not null,
            Smtp = MailSettings.Read(given),
            Webhook = Webhook(given),
            Instances = file.Instances,
            SweepInterval = TimeSpan.FromSeconds(given.Number("SweepInterval", (int)defaults.SweepInterval.TotalSeconds, min: 1)),
        };

        // Only commands use these, but a bad value should show at the start like any other.
        ReportLayout.Of(given.Take(ReportLayout.Key));
        DbstatisticsCommand.Limit(given.Take(DbstatisticsCommand.LimitKey));
        EventLogSettings.Read(given.Take);
        new ConsoleSettings(given.Take).Options(folder: "");

        // TemporalConnector reads this one; here it is only marked as known.
        given.Take(PayloadCipher.SettingKey);

        // A mistyped key would otherwise leave its default in force, unnoticed.
        return given.FirstUnread is { } unknown ? throw unknown.Mistake("is not a setting") : options;
    }

    /// <summary>The machine's zone. An unknown one is an error, since start times in a guessed zone could be hours off.</summary>
    private static string MachineZone()
    {
        string?[] names = [Environment.GetEnvironmentVariable("TZ")?.TrimStart(':'), TimeZoneInfo.Local.Id];
        return names.FirstOrDefault(name => !string.IsNullOrEmpty(name) && TimeZones.Find(name) is not null)
            ?? throw new CommandException($"the local time zone ({TimeZoneInfo.Local.Id}) is unknown; set TimeZone in config");
    }

    private static EngineSettings Engine(SettingsReader given, EngineSettings defaults) => defaults with
    {
        Release = ReleaseSetting.Of(given.Take(Releases.SettingKey)),
        SetJobAttributeEnvironmentals = given.Switch("SetJobAttributeEnvironmentals") ?? false,
        DateFormat = given.Take(DateFormat.SettingKey) is { } dates
            ? DateFormat.Parse(dates.Value)?.ToString()
                ?? throw dates.Mistake($"must be {DateFormat.Choices}, not '{dates.Value}'")
            : null,
        MaxRestartTrys = given.Number("MaxRestartTrys", defaults.MaxRestartTrys),
        RestartConstant = given.Number("RestartConstant", defaults.RestartConstant),
        RestartFactor = given.Number("RestartFactor", defaults.RestartFactor),
        MaxRestartWait = given.Number("MaxRestartWait", defaults.MaxRestartWait),
        KillSignals = given.Signals("KillSignals") ?? defaults.KillSignals,
        AgentPatienceSeconds = given.Number("AgentPatience", defaults.AgentPatienceSeconds, min: 1),
        WatchdogLimitSeconds = given.Number("WatchdogLimit", defaults.WatchdogLimitSeconds, min: 1),
        AllowSecondCopy = given.Switch("AllowSecondCopy") ?? defaults.AllowSecondCopy,
        GlobalAutoHold = given.Switch("GlobalAutoHold") ?? defaults.GlobalAutoHold,
        FailOnUnsetGlobal = given.Switch("FailOnUnsetGlobal") ?? defaults.FailOnUnsetGlobal,
        ShellParsesGlobals = given.Switch("ShellParsesGlobals") ?? defaults.ShellParsesGlobals,
        MaxOutputMegabytes = given.Number("MaxOutputSize", defaults.MaxOutputMegabytes, min: 1),
    };

    /// <summary>Errors quote neither value, since both may be secret.</summary>
    private static WebhookOptions? Webhook(SettingsReader given)
    {
        var (address, token) = (given.Take("AlarmWebhook"), given.Take("AlarmWebhookToken"));
        if (address is null) return token is null ? null : throw token.Mistake("needs AlarmWebhook");
        if (!Uri.TryCreate(address.Value, UriKind.Absolute, out var url)
            || url is not { Scheme: "http" or "https", UserInfo: "" })
            throw address.Mistake("must be an http:// or https:// URL without a user or password");
        if (token is null) return new(url);
        if (token.Value.Length == 0 || token.Value.Any(letter => letter is <= ' ' or > '~'))
            throw token.Mistake("must be one word of ASCII characters");
        return url.Scheme == "https" || url.IsLoopback
            ? new(url, token.Value)
            : throw token.Mistake("would travel in the clear; give AlarmWebhook an https:// URL");
    }
}
