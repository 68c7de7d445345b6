using System.CommandLine;
using Temporal.Jobs.Agent.Shell;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.Hosting.Lifecycle;

internal sealed class LinksCommand : CliCommand
{
    public LinksCommand()
        : base("links", "Make links through which AutoSys's commands run by their plain names.", "tjobs links ~/.local/bin")
    {
        var folder = new Argument<DirectoryInfo>("DIR") { Description = "The folder for the links; it is made if need be." };
        Add(folder);
        SetAction(parsed =>
        {
            var path = Path.TrimEndingDirectorySeparator(parsed.GetRequiredValue(folder).FullName);
            CommandLinks.Make(path, ThisProgram.Launcher ?? ThisProgram.Executable);
            Console.WriteLine($"Linked in {path}: {string.Join(' ', CommandLinks.Names)}");
            if (PathAdvice(path) is { } advice)
                Console.Error.WriteLine($"tjobs links: {advice}; run: export PATH={ShellText.Quote(path)}:\"$PATH\"");
        });
    }

    /// <summary>Null if the plain names already reach this program.</summary>
    private static string? PathAdvice(string folder)
    {
        foreach (var name in CommandLinks.Names)
        {
            if (Programs.OnPath(name) is not { } found) return $"{folder} is not on PATH";
            if (Target(found) != Target(Path.Combine(folder, name))) return $"{found} comes before {folder} on PATH";
        }

        return null;
    }

    private static string Target(string path) => File.ResolveLinkTarget(path, returnFinalTarget: true)?.FullName ?? path;
}
