using System.Text;
using Temporal.Jobs.WebConsole.Hosting;

namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>Collects what a command prints. It ends the command if the client has gone, or there is too much.</summary>
internal sealed class CapturedOutput(CancellationToken aborted, int limit = CapturedOutput.MaxLength) : TextWriter
{
    /// <summary>Room for the JIL of 100,000 jobs.</summary>
    private const int MaxLength = 100_000_000;

    private readonly StringBuilder _text = new();

    public override Encoding Encoding => Encoding.UTF8;

    public bool IsBlank { get; private set; } = true;

    public override void Write(char value) => Write(new ReadOnlySpan<char>(in value));

    public override void Write(string? value) => Write(value.AsSpan());

    public override void Write(char[] buffer, int index, int count) => Write(buffer.AsSpan(index, count));

    public override void Write(ReadOnlySpan<char> buffer)
    {
        aborted.ThrowIfCancellationRequested();
        if (_text.Length + buffer.Length > limit)
            throw ApiException.Invalid($"the output is over {limit:N0} characters; ask for fewer jobs at a time");
        IsBlank &= buffer.IsWhiteSpace();
        _text.Append(buffer);
    }

    public string[] Lines() => ToString().Split('\n') is var lines && lines[^1].Length == 0 ? lines[..^1] : lines;

    public override string ToString() => _text.ToString();
}
