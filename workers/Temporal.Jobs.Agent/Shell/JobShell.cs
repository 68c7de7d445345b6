using Temporal.Jobs.Jil.Definitions;

namespace Temporal.Jobs.Agent.Shell;

/// <summary>The program that a job's <c>shell</c> names on this machine.</summary>
internal sealed record JobShell(string Program, ShellFamily Family)
{
    /// <summary>The shell of the set-up script. Any other than these cannot read it, and is called from it.</summary>
    public string OfScript => Family is ShellFamily.Posix or ShellFamily.Extended ? Program : Shells.Standard;

    public string OfProfile => Family == ShellFamily.Interpreter ? Shells.Standard : Program;

    /// <summary>A name without a folder is looked for in the system's folders.</summary>
    public static JobShell Find(string shell)
    {
        var candidates = shell.StartsWith('/') ? [shell]
            : shell.Contains('/', StringComparison.Ordinal) ? []
            : Supervisor.SystemPath.Split(':').Select(folder => Path.Join(folder, shell));
        return candidates.FirstOrDefault(path => path == Shells.Standard || IsProgram(path)) is { } program
            ? new(program, Shells.FamilyOf(program))
            : throw new JobSetUpException($"The shell {shell} is no program on this machine");
    }

    private static bool IsProgram(string path) =>
        new FileInfo(path) is { Exists: true } file
        && (file.ResolveLinkTarget(returnFinalTarget: true) ?? file) is { Exists: true } target
        && target.UnixFileMode.HasFlag(UnixFileMode.UserExecute);
}
