using Temporal.Jobs.Engine.Explanation;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Tools.Bridge;

/// <summary>One of AutoSys's commands, with what it reads from standard input.</summary>
internal sealed record AutoSysCall(string Program, params string[] Arguments)
{
    public string Input { get; init; } = "";

    /// <summary>As it would be typed in a shell. The bridge itself uses no shell's quoting.</summary>
    public override string ToString() => string.Join(' ', Arguments.Select(Remedy.Quoted).Prepend(Program))
        + (Input.Length == 0 ? "" : $" <<'END'\n{Input.Trim()}\nEND");
}

internal sealed record AutoSysAnswer(int ExitCode, byte[] Output, string Errors)
{
    public string Text => TextFile.Decode(Output);
}

/// <summary>The way to AutoSys's commands.</summary>
internal interface IAutoSysCommands
{
    /// <summary>Waits for any command that a bridge which crashed has left running, since it may still change AutoSys.</summary>
    void AwaitEarlierCalls(CancellationToken stop);

    AutoSysAnswer Run(AutoSysCall call);

    /// <summary>A name for a file that a command is to write.</summary>
    string NewFile();
}
