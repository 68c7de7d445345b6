using Temporal.Jobs.Engine.Model;

namespace Temporal.Jobs.Cli.AutoSys.Monitors;

/// <summary>Plays the clip of an event's job, and then that of what happened. Trouble with sound never stops a monitor.</summary>
internal sealed class SoundPlayer(SoundClips clips, TextWriter notes)
{
    private static readonly TimeSpan MaxClip = TimeSpan.FromSeconds(30);

    private readonly SoundProgram? _player = SoundProgram.Player();
    private readonly HashSet<string> _noted = [];

    public void Announce(LedgerEvent line)
    {
        if (_player is null)
        {
            NoteOnce($"sound is ignored, as there is no aplay, paplay or play, and {SoundProgram.PlayerVariable} is not set");
            return;
        }

        var phrase = EventPrinter.Phrase(line);
        if (!clips.Has(phrase)) NoteOnce($"there is no clip {clips.PathOf(phrase)}; record_sounds makes one");
        foreach (var name in new[] { line.Job, phrase }.OfType<string>().Where(clips.Has))
        {
            using var playing = _player.Start(clips.PathOf(name)!);
            if (!playing.WaitForExit(MaxClip)) playing.Kill(entireProcessTree: true);
            else if (playing.ExitCode != 0) NoteOnce($"the player ({_player.Command}) failed with exit code {playing.ExitCode}");
        }
    }

    private void NoteOnce(string note)
    {
        if (_noted.Add(note)) notes.WriteLine($"monbro: {note}");
    }
}
