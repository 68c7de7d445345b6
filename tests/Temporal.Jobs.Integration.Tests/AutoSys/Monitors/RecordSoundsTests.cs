using Temporal.Jobs.Cli.AutoSys.Monitors;
using Temporal.Jobs.Integration.Tests.Support;

namespace Temporal.Jobs.Integration.Tests.AutoSys.Monitors;

public sealed class RecordSoundsTests() : InstanceFixture("""
    insert_job: DB_Backup  command: true  machine: m
    insert_job: has_one  command: true  machine: m
    insert_job: skipped  command: true  machine: m
    """)
{
    /// <summary>Like a real recorder, it runs until it is told to stop, and only then completes its file.</summary>
    private const string Recorder = """
        trap 'printf end >> "$1"; exit 1' TERM
        printf 'voice ' > "$1"
        while :; do sleep 0.05; done
        """;

    private Dictionary<string, string> Clips =>
        Directory.GetFiles(new SoundClips(Cli.Home).Folder).ToDictionary(path => Path.GetFileName(path), File.ReadAllText);

    [Fact]
    public async Task The_dialogue_records_missing_job_names_and_system_phrases()
    {
        UseRecorder(Recorder);
        await ImportAsync("has_one");

        var jobs = (await Cli.PipeAsync("j\ny\n\n\ns\n", "record_sounds")).Succeeded();
        (await Cli.PipeAsync("what\ns\nn\n\n\nq\n", "record_sounds", "secret")).Succeeded();

        Assert.Contains("Record only those sounds that are missing? y/n", jobs, StringComparison.Ordinal);
        Assert.Equal(new() { ["DB_Backup"] = "voice end", ["has_one"] = "imported", ["RUNNING"] = "voice end" }, Clips);
    }

    [Fact]
    public async Task A_failed_recording_or_an_unforced_import_leaves_the_old_clip()
    {
        UseRecorder("exit 3");
        await ImportAsync("MINRUNALARM");
        Cli.WriteFile("other.wav", "other");

        var failed = await Cli.PipeAsync("o\nMINRUNALARM\n\n\n", "record_sounds");

        Assert.Contains("made no recording", failed.FailedInOneLine(), StringComparison.Ordinal);
        await Cli.FailsAsync("record_sounds --import other.wav --name MINRUNALARM", "--force");
        await Cli.FailsAsync("record_sounds --import other.wav --name ../config", "is not a job's name");
        Assert.Equal(new() { ["MINRUNALARM"] = "imported" }, Clips);
    }

    private void UseRecorder(string script) =>
        Cli.Variables[SoundProgram.RecorderVariable] = $"sh {Cli.WriteFile("recorder", script)}";

    private async Task ImportAsync(string name) =>
        (await Cli.RunAsync("record_sounds", "--import", Cli.WriteFile("clip.wav", "imported"), "--name", name))
            .Succeeded();
}
