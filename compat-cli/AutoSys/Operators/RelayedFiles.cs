using System.Text;
using System.Text.Json;
using Temporal.Jobs.Cli.CommandLine;

namespace Temporal.Jobs.Cli.AutoSys.Operators;

/// <summary>Carries the files that a relayed report saves to the job's machine, together with the report's output.</summary>
internal sealed class RelayedFiles : IDisposable
{
    /// <summary>The job's side puts it first, to ask for this form of output.</summary>
    public const string Flag = "--with-files";

    /// <summary>They are held in the scheduler's memory.</summary>
    private const int MaxBytes = 32 << 20;

    private readonly Dictionary<string, byte[]> _files = [];
    private long _bytes;

    public TextWriter Output { get; } = new StringWriter();

    public static void Unpack(Stream packed, string folder, Stream output)
    {
        var (text, files) = JsonSerializer.Deserialize<Packed>(packed)!;
        foreach (var (name, content) in files) SavedFiles.Write(Path.Combine(folder, Path.GetFileName(name)), content);
        output.Write(Encoding.UTF8.GetBytes(text));
    }

    public void Add(string path, byte[] content)
    {
        if ((_bytes += content.Length) > MaxBytes)
            throw new CommandException($"a job's command saves at most {MaxBytes >> 20} MiB at once; name fewer");
        _files[Path.GetFileName(path)] = content;
    }

    public void Pack(TextWriter packed) => packed.Write(JsonSerializer.Serialize(new Packed(Output.ToString()!, _files)));

    public void Dispose() => Output.Dispose();

    private sealed record Packed(string Output, Dictionary<string, byte[]> Files);
}
