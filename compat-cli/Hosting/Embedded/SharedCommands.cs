using Temporal.Jobs.Agent.Linux;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>The commands' links in a folder that every user can read, for the jobs that root runs as other owners.</summary>
internal static class SharedCommands
{
    private const string Parent = "/run/tjobs";

    private const UnixFileMode Readable = InstanceHome.OwnerOnly
        | UnixFileMode.GroupRead | UnixFileMode.GroupExecute | UnixFileMode.OtherRead | UnixFileMode.OtherExecute;

    /// <summary>One folder serves all instances of an installation. Null where it cannot be made.</summary>
    public static string? Make()
    {
        var folder = Path.Combine(Parent, Files.ShortName(ThisProgram.Executable));
        try
        {
            foreach (var each in (string[])[Parent, folder]) Directory.CreateDirectory(each).UnixFileMode = Readable;
            CommandLinks.Make(folder, ThisProgram.Executable);
            AutoSysFolders.LinkCommands(folder, folder);
            return folder;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or CommandException)
        {
            return null;
        }
    }
}
