using System.Globalization;
using System.Net;
using System.Net.Mail;
using Temporal.Jobs.Cli.Reports;
using Temporal.Jobs.Cli.Shell;
using Temporal.Jobs.Engine;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Scheduler;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>What each key of the config file means.</summary>
internal sealed class InstanceSettings
{
    private const int MaxSignal = 64;

    private readonly List<Setting> unread;

    private InstanceSettings(SettingsFile file) => unread = [.. file.Settings];

    public static SchedulerOptions Read(InstanceHome home) => From(SettingsFile.Read(home.ConfigFile));

    public static SchedulerOptions From(SettingsFile file)
    {
        var given = new InstanceSettings(file);
        var usual = new SchedulerOptions();
        var options = usual with
        {
            Engine = given.Engine(usual.Engine),
            Smtp = given.Smtp(),
            Webhook = given.Webhook(),
            Instances = file.Instances,
            SweepInterval = TimeSpan.FromSeconds(given.Number("SweepInterval", (int)usual.SweepInterval.TotalSeconds, least: 1)),
        };

        // Only commands use these, but a bad value should show at the start like any other.
        ReportLayout.Of(given.Take(ReportLayout.Key));
        Maintenance.DbstatisticsCommand.Limit(given.Take(Maintenance.DbstatisticsCommand.LimitKey));
        new ConsoleCommands.ConsoleSettings(given.Take).Options(folder: "");

        // Whatever connects to Temporal reads this one.
        given.Take(Keys.PayloadCipher.SettingKey);

        // A mistyped key would otherwise leave its default in force, unnoticed.
        return given.unread is [var unknown, ..] ? throw unknown.Mistake("is not a setting") : options;
    }

    private static int? Parse(string text, int least, int most) =>
        int.TryParse(text, CultureInfo.InvariantCulture, out var number) && number >= least && number <= most ? number : null;

    /// <summary>Never guessed: start times in the wrong zone would be hours off.</summary>
    private static string MachineZone()
    {
        string?[] names = [Environment.GetEnvironmentVariable("TZ")?.TrimStart(':'), TimeZoneInfo.Local.Id];
        return names.FirstOrDefault(name => !string.IsNullOrEmpty(name) && TimeZones.Find(name) is not null)
            ?? throw new CommandException($"the local time zone ({TimeZoneInfo.Local.Id}) is unknown; set TimeZone in config");
    }

    private EngineSettings Engine(EngineSettings usual) => usual with
    {
        TimeZone = Zone("TimeZone") ?? MachineZone(),
        MaxRestartTrys = Number("MaxRestartTrys", usual.MaxRestartTrys),
        RestartConstant = Number("RestartConstant", usual.RestartConstant),
        RestartFactor = Number("RestartFactor", usual.RestartFactor),
        MaxRestartWait = Number("MaxRestartWait", usual.MaxRestartWait),
        KillSignals = Signals("KillSignals") ?? usual.KillSignals,
        AgentPatienceSeconds = Number("AgentPatience", usual.AgentPatienceSeconds, least: 1),
        AllowSecondCopy = Switch("AllowSecondCopy") ?? usual.AllowSecondCopy,
        GlobalAutoHold = Switch("GlobalAutoHold") ?? usual.GlobalAutoHold,
    };

    private SmtpOptions? Smtp()
    {
        if (Take("SmtpHost") is not { } host)
        {
            var stray = Take("SmtpPort") ?? Take("SmtpFrom") ?? Take("SmtpUser") ?? Take("SmtpPassword");
            return stray is null ? null : throw stray.Mistake("needs SmtpHost");
        }

        if (Uri.CheckHostName(host.Value) == UriHostNameType.Unknown)
            throw host.Mistake($"must be a host's name or address, without a port, not '{host.Value}'");

        var (from, user, password) = (Take("SmtpFrom"), Take("SmtpUser"), Take("SmtpPassword"));
        if (from is not null && !MailAddress.TryCreate(from.Value, out _))
            throw from.Mistake($"must be a mail address, not '{from.Value}'");
        if (user is null != password is null)
            throw (user ?? password)!.Mistake($"needs {(user is null ? "SmtpUser" : "SmtpPassword")}");

        var port = Number("SmtpPort", 25, least: 1, most: ushort.MaxValue);
        return new(host.Value, port, from?.Value ?? $"tjobs@{Dns.GetHostName()}")
        {
            User = user?.Value,
            Password = password?.Value,
        };
    }

    /// <summary>Neither value is quoted in a mistake, since both may be secret.</summary>
    private WebhookOptions? Webhook()
    {
        var (address, token) = (Take("AlarmWebhook"), Take("AlarmWebhookToken"));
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

    private Setting? Take(string key)
    {
        var setting = unread.Find(each => each.Key.Equals(key, StringComparison.OrdinalIgnoreCase));
        return setting is not null && unread.Remove(setting) ? setting : null;
    }

    private int Number(string key, int usual, int least = 0, int most = 1_000_000) => Take(key) is { } setting
        ? Parse(setting.Value, least, most)
            ?? throw setting.Mistake($"must be a whole number from {least} to {most}, not '{setting.Value}'")
        : usual;

    private int[]? Signals(string key) => Take(key) is { } setting
        ? Array.ConvertAll(setting.Value.Split(','), signal => Parse(signal, 1, MaxSignal)
            ?? throw setting.Mistake($"must be signal numbers with commas between, such as 2,9, not '{setting.Value}'"))
        : null;

    private bool? Switch(string key) => Take(key) is not { } setting ? null : setting.Value.ToLowerInvariant() switch
    {
        "1" or "y" or "yes" or "true" => true,
        "0" or "n" or "no" or "false" => false,
        _ => throw setting.Mistake($"must be 1 or 0, not '{setting.Value}'"),
    };

    private string? Zone(string key) => Take(key) is not { } setting ? null
        : TimeZones.Find(setting.Value) is not null ? setting.Value
        : throw setting.Mistake($"must be a time zone, such as Europe/London, not '{setting.Value}'");
}
