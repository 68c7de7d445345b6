using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Instance;

/// <summary>An instance's folder, and the place of everything in it.</summary>
internal sealed record InstanceHome(string Folder, string Name)
{
    public const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;

    /// <summary>The folder of this user's homes, unless TJOBS_HOME is set.</summary>
    public static string? UserFolder =>
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify)
            is { Length: > 0 } data
            ? Path.Combine(data, "tjobs")
            : null;

    public string ConfigFile => Path.Combine(Folder, "config");

    public string LogsFolder => Path.Combine(Folder, "logs");

    public string CommandsFolder => Path.Combine(Folder, "bin");

    public string AgentFolder => Path.Combine(Folder, "agent");


    /// <summary>The instance's <c>$AUTOUSER</c>. The variable is not read, since it may name a real AutoSys's folder.</summary>
    public string AutoUserFolder => Path.Combine(Folder, "autouser");

    public string PostgresFolder => Path.Combine(Folder, "postgres");

    public string TemporalFolder => Path.Combine(Folder, "temporal");

    /// <summary>Pid files, ports, locks and the running instance's record.</summary>
    public string RunFolder => Path.Combine(Folder, "run");

    public static InstanceHome FromEnvironment()
    {
        var name = InstanceName.Check(EnvironmentVariables.Name ?? InstanceName.Default, "AUTOSERV");
        var folder = EnvironmentVariables.Home
            ?? Path.Combine(UserFolder ?? throw new CommandException("this user has no home folder; set TJOBS_HOME"), name);
        return new(Path.GetFullPath(folder), name);
    }

    public string RunFile(string name) => Path.Combine(RunFolder, name);

    /// <summary>
    /// A folder that the user made keeps its mode, so all secrets are kept in subfolders that only the owner can read.
    /// </summary>
    public void Create()
    {
        try
        {
            foreach (var folder in (string[])[Folder, RunFolder, LogsFolder])
                Directory.CreateDirectory(folder, OwnerOnly);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new CommandException($"cannot use {Folder} as the instance's home (TJOBS_HOME): {failure.Message}");
        }
    }
}
