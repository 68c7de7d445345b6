using System.Diagnostics;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>A temporary home. If this process dies first, a watcher stops what runs there and removes it.</summary>
internal sealed class ThrowawayHome : IDisposable
{
    // The watcher's input closes when this process ends, however it ends.
    private const string Watch = """exec >/dev/null 2>&1; read -r released || { "$1" down; rm -rf -- "$TJOBS_HOME"; }""";

    private readonly Process _watcher;

    public ThrowawayHome(string name)
    {
        Home = new(Directory.CreateTempSubdirectory("tjobs-").FullName, name);
        Home.Create();

        var start = Programs.Session(Watch, [ThisProgram.Executable]);
        start.RedirectStandardInput = true;
        start.Environment["TJOBS_HOME"] = Home.Folder;
        start.Environment["AUTOSERV"] = name;
        start.Environment["DOTNET_ROOT"] = ThisProgram.DotnetRoot;
        _watcher = Process.Start(start)!;
    }

    public InstanceHome Home { get; }

    /// <summary>Call only after stopping all that was started in the home.</summary>
    public void Dispose()
    {
        new AutoSysFolders(Home).RemoveSpool();
        Directory.Delete(Home.Folder, recursive: true);
        _watcher.StandardInput.WriteLine();
        _watcher.StandardInput.Close();
        _watcher.WaitForExit();
        _watcher.Dispose();
    }
}
