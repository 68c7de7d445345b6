using System.CommandLine;
using Temporal.Jobs.Cli.CommandLine;
using Temporal.Jobs.Engine.Time;
using Temporal.Jobs.Jil;

namespace Temporal.Jobs.Cli.Input;

/// <summary>A file that the user named. <c>-</c> is standard input.</summary>
internal sealed record InputFile(string Name, ReadOnlyMemory<byte> Bytes)
{
    public string Text => TextFile.Decode(Bytes.Span);

    /// <summary>Renames the machines and owners of its JIL.</summary>
    public NameMap? Map { get; init; }

    /// <summary>
    /// Generated from an instance's definitions, so it may be empty, and may exceed a limit that was added later.
    /// </summary>
    public bool IsExport { get; init; }

    public static Argument<string[]> JilArgument() =>
        new("FILE") { Description = "JIL files, read together; - is standard input.", Arity = ArgumentArity.OneOrMore };

    public static Option<string[]> CalendarsOption() =>
        new("--calendars") { Description = "Calendars, as autocal_asc -E writes them. May be repeated.", HelpName = "FILE" };

    public static InputFile Read(string path)
    {
        if (path.Length == 0) throw new CommandException("a file's name is empty");
        if (Directory.Exists(path)) throw new CommandException($"{path} is a folder, not a file");
        if (path != "-" && !File.Exists(path)) throw new CommandException($"there is no file {path}");

        // Pipes have no length, and a device may have no end, so the size is checked while reading too.
        var name = path == "-" ? "<stdin>" : path;
        using var source = path == "-" ? StandardInput.Open() : File.OpenRead(path);
        var tooLarge = new CommandException($"{name} is larger than {JilLimits.FileSize >> 20} MiB; split it");
        var length = source.CanSeek ? source.Length : 0;
        using var content = new MemoryStream(length <= JilLimits.FileSize ? (int)length : throw tooLarge);
        var buffer = new byte[64 * 1024];
        while (source.Read(buffer) is > 0 and var count)
            content.Write(buffer, 0, content.Length + count <= JilLimits.FileSize ? count : throw tooLarge);
        return new(name, content.GetBuffer().AsMemory(0, (int)content.Length));
    }

    /// <summary>With the content of each <c>blob_file</c>.</summary>
    public JilDocument AsJil() => IsExport ? AsWrittenJil() : BlobFiles.Read(AsWrittenJil());

    public JilDocument AsWrittenJil()
    {
        var document = JilReader.Read(Bytes.Span, Name);
        if (document is { Statements: [], Problems: [] } && !IsExport)
            return new([], [new(Severity.Warning, new(Name, 1, 1), "empty-file", "the file has no JIL statement")]);
        return Map?.Apply(document) ?? document;
    }

    public CalendarDocument AsCalendars() => IsExport ? CalendarFile.Read(Text, Name) : CalendarFile.ReadInput(Text, Name);
}
