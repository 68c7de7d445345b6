using System.Globalization;
using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Client.Sessions;
using Temporal.Jobs.Store.Reports;

namespace Temporal.Jobs.Cli.AutoSys.Maintenance;

/// <summary>Where the archive commands put their files, and what they call them.</summary>
internal static class ArchiveFolder
{
    /// <summary>
    /// <c>$AUTOUSER/archive</c>, or without that variable <c>archive</c> in the home. When <c>$AUTOUSER</c> is the home's own,
    /// the two are one folder and a link to it, so that the files are found whichever environment the command had.
    /// </summary>
    public static string Default()
    {
        var given = Environment.GetEnvironmentVariable("AUTOUSER") is { Length: > 0 } folder
            ? Path.GetFullPath(Path.Combine(folder, "archive"))
            : null;
        if (given is not null && EnvironmentVariables.Home is null && InstanceHome.UserFolder is null) return given;

        var home = InstanceHome.FromEnvironment();
        var (inHome, inAutoUser) = (Path.Combine(home.Folder, "archive"), Path.Combine(home.AutoUserFolder, "archive"));
        if (given is null) Join(inHome, inAutoUser);
        else if (given == inAutoUser) Join(inAutoUser, inHome);
        return given ?? inHome;
    }

    /// <summary>What follows a file's kind in its name: the instance and today's date.</summary>
    public static string Suffix(Session session)
    {
        var settings = session.Query(ReportSettings.Read);
        var today = settings.Now.InZone(settings.Zone).ToString("MM.dd.uuuu", CultureInfo.InvariantCulture);
        return $"{session.Database.Instance}.{today}";
    }

    private static void Join(string wanted, string other)
    {
        var (folder, link) = Directory.Exists(other) ? (other, wanted) : (wanted, other);
        try
        {
            if (Path.Exists(link)) return;
            Directory.CreateDirectory(folder);
            var beside = Directory.CreateDirectory(Path.GetDirectoryName(link)!).FullName;
            Directory.CreateSymbolicLink(link, Path.GetRelativePath(beside, folder));
        }
        catch (Exception error) when (Files.IsFailure(error))
        {
            // The command says where its files are, and fails by itself if it cannot write them.
        }
    }
}
