using System.Diagnostics;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.AutoSys.Monitors;

/// <summary>The machine's player or recorder: a shell command that takes a file as its last word.</summary>
internal sealed record SoundProgram(string Command)
{
    public const string PlayerVariable = "TJOBS_SOUND_PLAYER";
    public const string RecorderVariable = "TJOBS_SOUND_RECORDER";

    public static SoundProgram? Player() => Find(PlayerVariable, "aplay -q", "paplay", "play -q");

    public static SoundProgram? Recorder() => Find(RecorderVariable, "arecord -q -f cd -t wav", "sox -q -d -t wav");

    /// <summary>Starts the program without the operator's input or the monitor's output. Its errors still reach stderr.</summary>
    public Process Start(string file) =>
        Process.Start("/bin/sh", ["-c", $"exec {Command} \"$1\" </dev/null >/dev/null", "tjobs", file]);

    private static SoundProgram? Find(string variable, params string[] usual) =>
        Environment.GetEnvironmentVariable(variable) is { Length: > 0 } chosen ? new(chosen)
        : Array.Find(usual, command => Programs.OnPath(command.Split(' ')[0]) is not null) is { } found ? new(found)
        : null;
}
