using Temporal.Jobs.Cli.Instance;
using Temporal.Jobs.Engine.Model;
using Temporal.Jobs.Jil.Vocabulary;

namespace Temporal.Jobs.Cli.AutoSys.Monitors;

/// <summary>The home's sounds folder, in which a clip has the name of its job or system phrase, and no extension.</summary>
internal sealed class SoundClips(InstanceHome home)
{
    public static IEnumerable<string> SystemPhrases => Enum.GetValues<JobStatus>().Select(status => status.AutoSysName())
        .Concat(Enum.GetValues<Alarm>().Select(alarm => alarm.AutoSysName()))
        .Concat(Enum.GetValues<EventKind>().Where(kind => kind != EventKind.Alarm).Select(kind => kind.AutoSysName()));

    public string Folder { get; } = Path.Combine(home.Folder, "sounds");

    /// <summary>Null for text that is not a valid name, as an event about an undefined job may hold.</summary>
    public string? PathOf(string name) => Values.IsName(name) && name is not ("." or "..") ? Path.Combine(Folder, name) : null;

    public bool Has(string name) => File.Exists(PathOf(name));

    /// <summary>Has <paramref name="write"/> fill a temporary file, so that a failure leaves the old clip as it was.</summary>
    public void Save(string name, Action<string> write)
    {
        home.Create();
        Directory.CreateDirectory(Folder);
        var draft = Path.Combine(Folder, $"draft {Environment.ProcessId}.wav");
        try
        {
            write(draft);
            File.Move(draft, PathOf(name)!, overwrite: true);
        }
        finally
        {
            File.Delete(draft);
        }
    }
}
