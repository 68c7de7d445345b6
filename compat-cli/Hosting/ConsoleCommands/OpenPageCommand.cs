using System.Net;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.ConsoleCommands;

/// <summary>One of AutoSys's GUIs: prints a link to its page of the console, and opens that where there is a browser.</summary>
internal sealed class OpenPageCommand : CliCommand
{
    public OpenPageCommand(string name, string page, string what, Caller caller)
        : base(name, $"Open {what} in the web console.", name) => SetAction(_ =>
    {
        var link = new CredentialCommands(caller).NewLink(page);
        caller.Output.WriteLine(link);
        if (Browser() is { } browser) Open(browser, link);
    });

    private static string? Browser() =>
        EnvironmentVariables.Browser ?? (EnvironmentVariables.HasDisplay ? Programs.OnPath("xdg-open") : null);

    /// <summary>Passes the link through a private file, since other users can see a program's arguments.</summary>
    private static void Open(string browser, string link)
    {
        var home = InstanceHome.FromEnvironment();
        home.Create();
        var file = home.RunFile("sign-in.html");
        PrivateFile.Write(file, $"""<!doctype html><meta http-equiv="refresh" content="0;url={WebUtility.HtmlEncode(link)}">""");
        using var opened = System.Diagnostics.Process.Start(
            Programs.Session("""exec "$@" </dev/null >/dev/null 2>&1""", [browser, file]));
    }
}
