using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

/// <summary>
/// What <c>autosyslog -s</c> shows in place of the application server's log: that of the process that serves the console and the
/// API, which is <c>tjobs up</c> or <c>tjobs console</c>.
/// </summary>
internal sealed class ServerLog(InstanceHome home)
{
    private static readonly TimeSpan Pause = TimeSpan.FromMilliseconds(500);

    private readonly Dictionary<string, long> _shown = [];

    public async Task ShowAsync(int backlog, bool follows, CancellationToken stop)
    {
        var files = FilesOldestFirst();
        if (files.Count == 0)
            throw new CommandException($"neither 'tjobs up' nor 'tjobs console' has left a log in {home.LogsFolder}");
        foreach (var older in files[..^1]) _shown[older.FullName] = older.Length;
        foreach (var line in NewLines(files[^1]).TakeLast(backlog)) Console.WriteLine(line);
        for (; follows && !EventFeed.ReaderHasGone; await Task.Delay(Pause, stop))
        {
            foreach (var line in FilesOldestFirst().SelectMany(NewLines)) Console.WriteLine(line);
            await Console.Out.FlushAsync(stop);
        }
    }

    private List<FileInfo> FilesOldestFirst() => new DirectoryInfo(home.LogsFolder) is { Exists: true } folder
        ? [.. folder.GetFiles("up-*.log").Concat(folder.GetFiles("console-*.log")).OrderBy(file => file.LastWriteTimeUtc)]
        : [];

    /// <summary>A line that is still being written waits for the next call.</summary>
    private IEnumerable<string> NewLines(FileInfo file)
    {
        var offset = _shown.GetValueOrDefault(file.FullName);
        if (file.Length == offset) yield break;
        using var stream = file.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        _shown[file.FullName] = stream.Position = offset <= stream.Length ? offset : 0;
        var line = new List<byte>();
        for (var next = stream.ReadByte(); next >= 0; next = stream.ReadByte())
        {
            if (next != '\n')
            {
                line.Add((byte)next);
                continue;
            }

            _shown[file.FullName] = stream.Position;
            yield return Printable.Line(System.Text.Encoding.UTF8.GetString([.. line]));
            line.Clear();
        }
    }
}
