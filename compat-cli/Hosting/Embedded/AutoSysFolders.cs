using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>The folders that AUTOROOT, AUTOSYS and AUTOUSER name.</summary>
internal sealed class AutoSysFolders(InstanceHome home)
{
    private const string SpoolParent = "/var/spool/tjobs";

    private const UnixFileMode Passable = InstanceHome.OwnerOnly | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    /// <summary>As /tmp: anyone may add a file, but not remove or replace another's, such as the scheduler's log.</summary>
    private const UnixFileMode Shared = Passable | UnixFileMode.StickyBit
        | UnixFileMode.GroupRead | UnixFileMode.GroupWrite | UnixFileMode.OtherRead | UnixFileMode.OtherWrite;

    /// <summary>For the home's own user.</summary>
    public Dictionary<string, string> Variables => Named(home.Folder, home.AutoUserFolder);

    /// <summary>The AUTOUSER of the owners who cannot enter the home.</summary>
    private string Spool => Path.Combine(SpoolParent, $"{home.Name}-{Files.ShortName(home.Folder)}");

    private string SpoolLink => Path.Combine(home.AutoUserFolder, "other-owners");

    /// <summary>Makes <c>autosys/bin</c> in a root folder, as a link to the commands.</summary>
    public static void LinkCommands(string root, string commands)
    {
        var folder = Directory.CreateDirectory(Path.Combine(root, "autosys"));
        folder.UnixFileMode = Passable | UnixFileMode.GroupRead | UnixFileMode.OtherRead;
        Link(Path.Combine(folder.FullName, "bin"), Path.GetRelativePath(folder.FullName, commands));
    }

    public void Prepare()
    {
        CommandLinks.Make(home.CommandsFolder, ThisProgram.Executable);
        LinkCommands(home.Folder, home.CommandsFolder);
        foreach (var folder in (string[])[home.AutoUserFolder, Path.Combine(home.AutoUserFolder, "out")])
            Directory.CreateDirectory(folder, InstanceHome.OwnerOnly);
        WriteEnvironmentFiles(home.AutoUserFolder);
    }

    /// <summary>Nothing is opened to other users before one of them has a job here.</summary>
    public Dictionary<string, string> VariablesFor(Account owner) =>
        owner.IsSelf ? Variables : Named(SharedCommands.Make() ?? home.Folder, AutoUserFor(owner));

    public void RemoveSpool()
    {
        if (new FileInfo(SpoolLink).LinkTarget == Spool && Directory.Exists(Spool)) Directory.Delete(Spool, recursive: true);
    }

    private static Dictionary<string, string> Named(string root, string autoUser) =>
        new() { ["AUTOROOT"] = root, ["AUTOSYS"] = Path.Combine(root, "autosys"), ["AUTOUSER"] = autoUser };

    private static void Link(string path, string target)
    {
        try
        {
            if (new FileInfo(path).LinkTarget is null && !Path.Exists(path)) File.CreateSymbolicLink(path, target);
        }
        catch (IOException) when (new FileInfo(path).LinkTarget is not null)
        {
            // Another agent or job was quicker.
        }
    }

    /// <summary>A folder that is a link is the site's own, and keeps its mode.</summary>
    private static void Open(string path, UnixFileMode mode)
    {
        if (Directory.CreateDirectory(path, InstanceHome.OwnerOnly) is { LinkTarget: null } folder)
            folder.UnixFileMode |= mode;
    }

    private void WriteEnvironmentFiles(string folder)
    {
        var variables = new Dictionary<string, string>(Variables) { ["AUTOSERV"] = home.Name, ["TJOBS_HOME"] = home.Folder };
        if (ThisProgram.DotnetRoot is { } root) variables["DOTNET_ROOT"] = root;
        EnvironmentFiles.Write(folder, variables);
    }

    private bool CanEnterHome(Account owner)
    {
        try
        {
            return new OwnerFileAccess(owner).Examine(home.AutoUserFolder) is not null;
        }
        catch (UnauthorizedAccessException)
        {
            return false;
        }
    }

    private string AutoUserFor(Account owner)
    {
        try
        {
            var folder = CanEnterHome(owner) ? home.AutoUserFolder : Spool;
            if (folder == Spool)
            {
                Open(SpoolParent, Passable);
                Open(Spool, Passable);
                Link(SpoolLink, Spool);
                WriteEnvironmentFiles(Spool);
            }

            Open(folder, Passable);
            Open(Path.Combine(folder, "out"), Shared);
            return folder;
        }
        catch (Exception failure) when (Files.IsFailure(failure))
        {
            // Most jobs never use the folder. One that does fails to open its file, and says so.
            return home.AutoUserFolder;
        }
    }
}
