using System.CommandLine;
using System.Formats.Tar;
using System.Text;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Cli.Instance;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

internal sealed class AsInfoCommand : CliCommand
{
    private const string DefaultFolder = "/tmp/as_info_dir", ArchiveName = "uajm_file_collection.tar", FactsName = "as_info.txt";
    private const UnixFileMode OwnerOnly = UnixFileMode.UserRead | UnixFileMode.UserWrite;
    private static readonly TimeSpan Latest = TimeSpan.FromDays(1);

    private readonly Caller _caller;
    private readonly Section[] _sections;
    private readonly Option<bool> _all, _collects, _onlyLatest, _unpacked;
    private readonly Option<string> _folder;

    public AsInfoCommand(Caller caller)
        : base(
            "as_info", "Print facts of this installation, or collect them and its logs for whoever supports it.",
            "as_info -vsi", "as_info -x -L -t /var/tmp")
    {
        _caller = caller;
        _sections =
        [
            new(this.Switch("-v", "The version."), "Version", true, facts => facts.Version()),
            new(this.Switch("-c", "The components."), "Components", true, facts => facts.Components()),
            new(this.Switch("-l", "The log files."), "Logs", true, facts => facts.Logs()),
            new(this.Switch("-i", "The instances."), "Instances", true, facts => facts.Instances()),
            new(this.Switch("-s", "What is running."), "Status", true, facts => facts.Status()),
            new(this.Switch("-C", "The settings, without secrets."), "Settings", false, facts => facts.Settings()),
            new(this.Switch("-d", "The database."), "Database", false, facts => facts.Database()),
            new(this.Switch("-f", "The folders and the system."), "Installation", false, facts => facts.Folders()),
            new(this.Switch("-p", "The runtime and libraries."), "Packages", false, _ => InstallationFacts.Packages()),
        ];
        _all = this.Switch("-a", "All of these.");
        _collects = this.Switch("-x", $"Collect all facts and the logs in {ArchiveName}.");
        _folder = this.Text("-t", "folder", $"Where to collect them; {DefaultFolder} by default.");
        _onlyLatest = this.Switch("-L", "Collect only the logs that changed in the day before the latest did.");
        _unpacked = this.Switch("-z", "Collect them as plain files.");
        SetAction(Run);
    }

    private static string Text(InstallationFacts facts, IEnumerable<Section> sections) => string.Join('\n', sections.Select(
        section => $"{section.Title}\n{string.Concat(section.Read(facts).Select(line => $"  {Printable.Line(line)}\n"))}"));

    /// <summary>A log may grow while it is read, and a tar entry must know its length first.</summary>
    private static FileStream Snapshot(FileInfo log, string folder)
    {
        var copy = new FileStream(Path.Combine(folder, $".{Guid.NewGuid():N}"), new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.ReadWrite,
            UnixCreateMode = OwnerOnly,
            Options = FileOptions.DeleteOnClose,
        });
        Copy(log, copy);
        copy.Position = 0;
        return copy;
    }

    /// <summary>The output of <c>up</c> has a link that signs in to the console. Latin-1 leaves all other bytes alone.</summary>
    private static void Copy(FileInfo log, Stream target)
    {
        using var file = log.Open(FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        using var source = new StreamReader(file, Encoding.Latin1, detectEncodingFromByteOrderMarks: false);
        using var copy = new StreamWriter(target, Encoding.Latin1, leaveOpen: true);
        while (source.ReadLine() is { } line)
            copy.WriteLine(line.Split("?code=") is [var before, _, ..] ? $"{before}?code=(hidden)" : line);
    }

    private static void WriteArchive(Stream archive, byte[] facts, List<FileInfo> logs, string folder)
    {
        using var tar = new TarWriter(archive, leaveOpen: true);
        Add(FactsName, new MemoryStream(facts));
        foreach (var log in logs) Add(log.Name, Snapshot(log, folder));

        void Add(string name, Stream content)
        {
            using (content)
                tar.WriteEntry(new PaxTarEntry(TarEntryType.RegularFile, name) { DataStream = content, Mode = OwnerOnly });
        }
    }

    private void Run(ParseResult parsed)
    {
        var facts = new InstallationFacts(_caller, InstanceHome.FromEnvironment());
        var asked = Array.FindAll(_sections, section => parsed.Has(section.Flag) || parsed.Has(_all));
        var collects = parsed.Has(_collects) || parsed.Has(_unpacked);
        _caller.Output.Write(Text(facts, asked.Length > 0 || collects ? asked : _sections.Where(section => section.IsUsual)));
        if (collects) Collect(facts, parsed);
    }

    private void Collect(InstallationFacts facts, ParseResult parsed)
    {
        var folder = Directory.CreateDirectory(parsed.GetValue(_folder) ?? DefaultFolder, InstanceHome.OwnerOnly).FullName;
        var (text, logs) = (Encoding.UTF8.GetBytes(Text(facts, _sections)), facts.LogFiles());
        if (parsed.Has(_onlyLatest) && logs.Count > 0 && logs.Max(log => log.LastWriteTimeUtc) - Latest is var since)
            logs.RemoveAll(log => log.LastWriteTimeUtc < since);

        var target = parsed.Has(_unpacked) ? folder : Path.Combine(folder, ArchiveName);
        if (parsed.Has(_unpacked))
        {
            // Copying a log onto itself would leave its service writing to a file that has no name.
            if (logs.Exists(log => log.DirectoryName == Path.TrimEndingDirectorySeparator(folder)))
                throw new CommandException("-t names a folder that holds the logs themselves; name another");
            SavedFiles.Write(Path.Combine(folder, FactsName), file => file.Write(text), OwnerOnly);
            foreach (var log in logs) SavedFiles.Write(Path.Combine(folder, log.Name), file => Copy(log, file), OwnerOnly);
        }
        else
        {
            SavedFiles.Write(target, archive => WriteArchive(archive, text, logs, folder), OwnerOnly);
        }

        _caller.Output.WriteLine($"Collected the facts and {logs.Count} logs in {target}");
    }

    /// <summary>The usual sections are printed when no flag chooses any.</summary>
    private sealed record Section(
        Option<bool> Flag, string Title, bool IsUsual, Func<InstallationFacts, IEnumerable<string>> Read);
}
