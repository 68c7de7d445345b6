using Temporal.Jobs.Agent.Relay;
using Temporal.Jobs.Agent.Shell;

namespace Temporal.Jobs.Cli.Hosting.Embedded;

/// <summary>The files <c>autosys.SHELL.HOST</c> in AUTOUSER, which sites' scripts source before they call a command.</summary>
internal static class EnvironmentFiles
{
    private const string Heading = "# Written by tjobs at each start, unless this line is removed. A job has all this already.\n";

    private const UnixFileMode Readable =
        UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.GroupRead | UnixFileMode.OtherRead;

    public static void Write(string folder, IReadOnlyDictionary<string, string> variables)
    {
        var bourne = $$"""
            if [ -z "${{{RelayProtocol.TryVariable}}-}" ]; then
            {{string.Join('\n', variables.Select(pair => $"  export {pair.Key}={ShellText.Quote(pair.Value)}"))}}
              export PATH="$AUTOSYS/bin:$PATH"
            fi
            """;
        var cShell = $"""
            if (! $?{RelayProtocol.TryVariable}) then
            {string.Join('\n', variables.Select(pair => $"  setenv {pair.Key} {ShellText.Quote(pair.Value)}"))}
              setenv PATH "$AUTOSYS/bin:$PATH"
            endif
            """;
        foreach (var host in LocalAgent.HostNames.Distinct())
        {
            foreach (var shell in (string[])["sh", "ksh", "bash", "csh", "tcsh"])
            {
                var script = shell.EndsWith("csh", StringComparison.Ordinal) ? cShell : bourne;
                Replace(Path.Combine(folder, $"autosys.{shell}.{host}"), $"{Heading}{script}\n");
            }
        }
    }

    private static void Replace(string path, string text)
    {
        if (File.Exists(path) && File.ReadAllText(path) is var old
            && (old == text || !old.StartsWith(Heading, StringComparison.Ordinal)))
            return;

        // Renamed into place, since a running job may be about to read it.
        var draft = $"{path}.{Guid.NewGuid():N}";
        File.WriteAllText(draft, text);
        File.SetUnixFileMode(draft, Readable);
        File.Move(draft, path, overwrite: true);
    }
}
