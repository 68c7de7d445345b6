using System.Globalization;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

/// <summary>Where the archive commands put their files, and what they call them.</summary>
internal static class ArchiveFolder
{
    private const string AgentSpool = "/var/spool/tjobs/";

    /// <summary>
    /// <c>archive</c> in a site's own <c>$AUTOUSER</c>, or else in the home. The home's <c>archive</c> and that of its
    /// <c>autouser</c> are one folder and a link to it, so that the files are found whichever environment the command had.
    /// </summary>
    public static string Default()
    {
        var autoUser = Environment.GetEnvironmentVariable("AUTOUSER") is { Length: > 0 } folder
            ? Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder))
            : null;
        if (autoUser is not null && EnvironmentVariables.Home is null && InstanceHome.UserFolder is null)
            return Path.Combine(autoUser, "archive");

        var home = InstanceHome.FromEnvironment();
        var (inHome, inAutoUser) = (Path.Combine(home.Folder, "archive"), Path.Combine(home.AutoUserFolder, "archive"));
        return autoUser == home.AutoUserFolder ? Join(inAutoUser, inHome)
            : autoUser is null || IsAnAgents(autoUser) ? Join(inHome, inAutoUser)
            : Path.Combine(autoUser, "archive");
    }

    /// <summary>What follows a file's kind in its name: the instance and today's date.</summary>
    public static string Suffix(Session session)
    {
        var settings = session.Query(ReportSettings.Read);
        var today = settings.Now.InZone(settings.Zone).ToString("MM.dd.uuuu", CultureInfo.InvariantCulture);
        return $"{session.Database.Instance}.{today}";
    }

    /// <summary>
    /// An agent with a home of its own gives every job an <c>$AUTOUSER</c>, where only <c>out</c> may be open to the job's owner.
    /// </summary>
    private static bool IsAnAgents(string autoUser) => autoUser.StartsWith(AgentSpool, StringComparison.Ordinal)
        || (Path.GetFileName(autoUser) == "autouser"
            && Directory.Exists(new InstanceHome(Path.GetDirectoryName(autoUser)!, "").AgentFolder));

    /// <summary>Returns <paramref name="wanted"/>.</summary>
    private static string Join(string wanted, string other)
    {
        var (folder, link) = Directory.Exists(other) ? (other, wanted) : (wanted, other);
        try
        {
            if (Path.Exists(link)) return wanted;
            Directory.CreateDirectory(folder);
            var beside = Directory.CreateDirectory(Path.GetDirectoryName(link)!).FullName;
            Directory.CreateSymbolicLink(link, Path.GetRelativePath(beside, folder));
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            // The command says where its files are, and fails by itself if it cannot write them.
        }

        return wanted;
    }
}
