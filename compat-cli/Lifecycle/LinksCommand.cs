using System.CommandLine;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Cli.Shell;

namespace Temporal.Jobs.Cli.Lifecycle;

internal sealed class LinksCommand : CliCommand
{
    public LinksCommand()
        : base("links", "Make links through which AutoSys's commands run by their plain names.", "tjobs links ~/.local/bin")
    {
        var folder = new Argument<DirectoryInfo>("DIR") { Description = "The folder for the links; it is made if need be." };
        Add(folder);
        SetAction(parsed =>
        {
            var path = parsed.GetRequiredValue(folder).FullName;
            CommandLinks.Make(path, ThisProgram.Launcher ?? ThisProgram.Executable);
            Console.WriteLine($"Linked in {path}: {string.Join(' ', CommandLinks.Names)}");
        });
    }
}
