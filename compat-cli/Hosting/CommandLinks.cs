using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Hosting;

/// <summary>Links through which AutoSys's commands, and tjobs itself, are called by their plain names.</summary>
internal static class CommandLinks
{
    public static IReadOnlyList<string> Names =>
        ["tjobs", .. CommandTable.All.Where(command => command.AutoSys).Select(command => command.Name)];

    public static void Make(string folder, string target)
    {
        var links = Names.Select(name => new FileInfo(Path.Combine(folder, name)))
            .Where(link => link.FullName != target).ToList();

        // The folder may hold AutoSys's real commands.
        if (links.Find(IsSomethingElse) is { } other)
            throw new CommandException($"{other.FullName} exists and is not a link to tjobs; move it, or choose another folder");

        Directory.CreateDirectory(folder);
        foreach (var link in links.Where(link => link.LinkTarget != target))
        {
            // Renamed into place, since a running job may be about to call it.
            var draft = File.CreateSymbolicLink($"{link.FullName}.{Guid.NewGuid():N}", target);
            File.Move(draft.FullName, link.FullName, overwrite: true);
        }
    }

    private static bool IsSomethingElse(FileInfo link) =>
        link.LinkTarget is { } target ? Path.GetFileName(target) != "tjobs" : Path.Exists(link.FullName);
}
