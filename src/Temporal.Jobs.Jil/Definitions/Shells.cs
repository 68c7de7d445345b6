namespace Temporal.Jobs.Jil.Definitions;

/// <summary>The language that a <c>shell</c> reads.</summary>
internal enum ShellFamily
{
    /// <summary>No more than POSIX: sh and dash.</summary>
    Posix,

    /// <summary>POSIX and more: bash and ksh.</summary>
    Extended,

    CShell,

    /// <summary>Any other program, such as perl, to which the command names a script.</summary>
    Interpreter,
}

internal static class Shells
{
    public const string Standard = "/bin/sh";

    public static string NameOf(string shell) => shell[(shell.LastIndexOf('/') + 1)..];

    public static ShellFamily FamilyOf(string shell) => NameOf(shell) switch
    {
        "sh" or "dash" or "ash" => ShellFamily.Posix,
        "bash" or "ksh" or "ksh93" or "mksh" or "pdksh" or "lksh" => ShellFamily.Extended,
        "csh" or "tcsh" or "bsd-csh" => ShellFamily.CShell,
        _ => ShellFamily.Interpreter,
    };
}
