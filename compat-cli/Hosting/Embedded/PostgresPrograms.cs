using System.Text.RegularExpressions;
using Serilog;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>Finds the folder of PostgreSQL's server programs, and installs them if this user may.</summary>
internal static partial class PostgresPrograms
{
    /// <summary>A data folder can be opened only by the <paramref name="major"/> version that made it.</summary>
    public static async Task<string> FindOrInstallAsync(string? major, ILogger log)
    {
        if (await FindAsync(Candidates(), major) is { } found)
            return found;

        var missing = major is null
            ? "PostgreSQL's server programs are not installed"
            : $"this instance's data needs PostgreSQL {major}, which is not installed";
        if (InstallScript(major) is not { } script)
            throw new CommandException($"{missing}; install the server and put initdb on PATH, or set TJOBS_DATABASE");

        string[] sudo = Environment.IsPrivilegedProcess ? [] : ["sudo", "-n"];
        if (sudo.Length > 0 && (await Programs.RunAsync([.. sudo, "true"])).ExitCode != 0)
            throw new CommandException($"{missing}; run: sudo sh -c '{script}'");

        log.Information("Installing PostgreSQL: {Script}", script);
        var (_, output) = await Programs.RunAsync([.. sudo, "env", "DEBIAN_FRONTEND=noninteractive", "sh", "-c", script]);
        return await FindAsync(Candidates(), major)
            ?? throw new CommandException($"{missing}, and '{script}' failed: {Programs.LastOutput(output)}");
    }

    public static async Task<string?> FindAsync(IEnumerable<string> folders, string? major)
    {
        foreach (var folder in folders)
        {
            var server = Path.Combine(folder, "postgres");
            if (File.Exists(server) && File.Exists(Path.Combine(folder, "initdb"))
                && (major is null || Number().Match((await Programs.RunAsync(server, "--version")).Output).Value == major))
            {
                return folder;
            }
        }

        return null;
    }

    private static IEnumerable<string> Candidates() => Programs.PathFolders.Concat(
        Folders("/usr/lib/postgresql", "*").Concat(Folders("/usr", "pgsql-*"))
            .OrderByDescending(folder => int.TryParse(Number().Match(folder).Value, out var version) ? version : 0)
            .Select(folder => Path.Combine(folder, "bin")));

    private static string[] Folders(string parent, string pattern) =>
        Directory.Exists(parent) ? Directory.GetDirectories(parent, pattern) : [];

    /// <summary>Debian's package would also create and start a cluster of its own, so the script turns that off.</summary>
    private static string? InstallScript(string? major)
    {
        const string Install = "apt-get -o DPkg::Lock::Timeout=300 install -y";
        if (Programs.OnPath("apt-get") is not null)
        {
            return $"apt-get update; {Install} postgresql-common"
                + " && sed -i \"s/^# *create_main_cluster.*/create_main_cluster = false/\""
                + " /etc/postgresql-common/createcluster.conf"
                + $" && {Install} postgresql{(major is null ? "" : $"-{major}")}";
        }

        return Programs.OnPath("dnf") is not null ? $"dnf install -y postgresql{major}-server" : null;
    }

    [GeneratedRegex("[0-9]+")]
    private static partial Regex Number();
}
