using System.Runtime.InteropServices;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Store;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

/// <summary>The sections of <c>as_info</c>. They hold no secret, and work while nothing runs.</summary>
internal sealed class InstallationFacts(Caller caller, InstanceHome home)
{
    private static readonly string[] SecretWords = ["password", "secret", "token", "key", "webhook"];

    public IEnumerable<string> Version() =>
    [
        CommonFlags.Version,
        $"Behaves as AutoSys: {caller.Release().AutoSysName()}",
        $"Installed in: {AppContext.BaseDirectory}",
        $"Installed at: {File.GetLastWriteTimeUtc(ThisProgram.Executable):u}",
    ];

    public IEnumerable<string> Instances() =>
        [$"{home.Name} (home: {home.Folder})", .. Config().Instances.Keys.Select(name => $"{name} (reached with -S)")];

    public IEnumerable<string> Status() => FromDatabase((_, sql) =>
    {
        var (primary, shadows) = SchedulerLocks.Read(sql);
        return
        [
            "Database: running",
            $"Primary scheduler: {(primary ? "running" : "not running")}",
            $"Shadow schedulers: {shadows}",
            .. MachineQueries.Summaries(sql).Select(machine => $"Machine {machine.Name}: {machine.Status.AutoSysName()}"),
        ];
    });

    /// <summary>One program has every role, so this says which of them have left files in this home.</summary>
    public IEnumerable<string> Components() =>
    [
        "Scheduler, agent, console and commands: all in one program",
        Folder("Embedded PostgreSQL", home.PostgresFolder),
        Folder("Embedded Temporal", home.TemporalFolder),
        Folder("Agents' data", home.AgentFolder),
    ];

    public IEnumerable<string> Settings()
    {
        var config = Config();
        return
        [
            $"# {home.ConfigFile}",
            .. config.Settings.Select(setting => $"{setting.Key}={(IsSecret(setting) ? "(hidden)" : setting.Value)}"),
            .. config.Instances.Keys.Select(name => $"Instance.{name}=(hidden)"),
        ];
    }

    public IEnumerable<string> Database() => FromDatabase((database, sql) =>
        [$"PostgreSQL {sql.Connection.PostgreSqlVersion}", $"Address: {database.Address}", $"Schema: {database.Schema}"]);

    public IEnumerable<string> Logs() => LogFiles().Select(file => file.FullName);

    public static IEnumerable<string> Packages() =>
    [
        RuntimeInformation.FrameworkDescription,
        .. from path in Directory.EnumerateFiles(AppContext.BaseDirectory, "*.dll").Order(StringComparer.Ordinal)
           let name = Path.GetFileNameWithoutExtension(path)
           where !name.StartsWith("System.", StringComparison.Ordinal)
           select $"{name} {System.Diagnostics.FileVersionInfo.GetVersionInfo(path).FileVersion}".TrimEnd(),
    ];

    public IEnumerable<string> Folders() =>
    [
        $"TJOBS_HOME={home.Folder}", $"AUTOSERV={home.Name}", $"AUTOUSER={home.AutoUserFolder}",
        $"System: {RuntimeInformation.OSDescription}",
    ];

    /// <summary>The services' logs and the scheduler's. Links are left out, since a job could plant one.</summary>
    public List<FileInfo> LogFiles() =>
    [
        .. new[] { (home.LogsFolder, "*"), (Path.Combine(home.AutoUserFolder, "out"), "event_demon.*") }
            .Where(each => Directory.Exists(each.Item1))
            .SelectMany(each => new DirectoryInfo(each.Item1).EnumerateFiles(each.Item2))
            .Where(file => file.LinkTarget is null).OrderBy(file => file.FullName, StringComparer.Ordinal),
    ];

    private static bool IsSecret(Setting setting) =>
        (setting.Value.Contains("://", StringComparison.Ordinal) && setting.Value.Contains('@'))
        || SecretWords.Any(word => setting.Key.Contains(word, StringComparison.OrdinalIgnoreCase));

    private static string Folder(string name, string path) => $"{name}: {(Directory.Exists(path) ? path : "not used here")}";

    private SettingsFile Config() => SettingsFile.Read(home.ConfigFile);

    private string[] FromDatabase(Func<Database, Sql, string[]> read)
    {
        try
        {
            return caller.Use(null, session => session.Read(sql => read(session.Database, sql)));
        }
        catch (Exception fault) when (fault is CommandException || DatabaseFailures.IsDatabaseError(fault))
        {
            return [$"Database: not reached: {ErrorText.Describe(fault)}"];
        }
    }
}
