using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Input;
using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.AutoSys.Monitors;

/// <summary>The questions of <c>record_sounds</c>. The end of the input means quit.</summary>
internal sealed class RecordingPrompt(SoundClips clips, SoundProgram recorder, TextWriter output, CancellationToken stop)
{
    private static readonly TimeSpan StopTimeout = TimeSpan.FromSeconds(10);
    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    public void Run(Func<IEnumerable<string>> jobNames)
    {
        var names = Choose("Record (j)ob names, (s)ystem phrases or (o)ne sound? ", "j", "s", "o") switch
        {
            "j" => Wanted(jobNames()),
            "s" => Wanted(SoundClips.SystemPhrases),
            "o" when Ask("File name (a job or a system phrase): ") is { } name => [name],
            _ => [],
        };
        var recorded = 0;
        foreach (var name in names)
        {
            if (clips.PathOf(name) is null)
                throw new CommandException($"{MessageText.Quote(name)} is not a job's name or a phrase");
            var answer = Choose($"{name}: press Enter to start recording, or type s to skip: ", "", "s");
            if (answer is null) break;
            if (answer == "s") continue;
            clips.Save(name, Record);
            recorded++;
        }
        output.WriteLine($"\nRecorded {ProblemReport.Counted(recorded, "sound")} in {clips.Folder}");
    }

    private static bool HasSound(string file) => new FileInfo(file) is { Exists: true, Length: > 0 };

    private IEnumerable<string> Wanted(IEnumerable<string> names) =>
        Choose("Record only those sounds that are missing? y/n ", "y", "n") switch
        {
            "y" => names.Where(name => !clips.Has(name)),
            "n" => names,
            _ => [],
        };

    private void Record(string file)
    {
        using var recording = recorder.Start(file);
        bool failed;
        try
        {
            // A device takes a moment to open, and the first word would be lost.
            for (var waited = TimeSpan.Zero; waited < StopTimeout && !HasSound(file) && !recording.WaitForExit(PollInterval);
                waited += PollInterval)
                stop.ThrowIfCancellationRequested();
            if (!recording.HasExited || HasSound(file)) Ask("Recording; press Enter to end: ");
            failed = recording.HasExited && recording.ExitCode != 0;
        }
        finally
        {
            // On this signal a recorder completes its file.
            if (!recording.HasExited) ProcessId.Of(recording.Id)?.Send(Signal.Terminate);
            if (!recording.WaitForExit(StopTimeout)) recording.Kill(entireProcessTree: true);
        }
        if (failed || !HasSound(file)) throw new CommandException($"the recorder ({recorder.Command}) made no recording");
    }

    /// <summary>Null for quit.</summary>
    private string? Choose(string question, params string[] answers)
    {
        while (Ask(question)?.ToLowerInvariant() is { } typed && typed is not ("q" or "quit"))
        {
            var letter = typed[..Math.Min(1, typed.Length)];
            if (answers.Contains(letter)) return letter;
            output.WriteLine("That is none of the choices; q quits.");
        }
        return null;
    }

    private string? Ask(string question)
    {
        output.Write(question);
        output.Flush();
        return Task.Run(Console.ReadLine, stop).WaitAsync(stop).GetAwaiter().GetResult()?.Trim();
    }
}
