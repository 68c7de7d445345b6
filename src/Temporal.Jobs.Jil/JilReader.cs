using Temporal.Jobs.Jil.Syntax;

namespace Temporal.Jobs.Jil;

/// <summary>
/// Reads JIL and checks each statement by itself. Bad input never throws: it gives problems and refused statements.
/// </summary>
public static class JilReader
{
    /// <summary>Reads a file as it was saved: in UTF-8, UTF-16 or Windows-1252, with any line ends.</summary>
    /// <param name="bytes">The file's content.</param>
    /// <param name="fileName">The name to give in positions.</param>
    public static JilDocument Read(ReadOnlySpan<byte> bytes, string fileName)
    {
        if (bytes.Length > JilLimits.FileSize)
            return TooLarge(fileName);
        var text = TextFile.Decode(bytes);
        var document = ReadNormalized(text, fileName);
        if (TextFile.FirstGarbled(bytes, text) is not { } garbled)
            return document;
        const string Cause = "this looks like UTF-8, but other bytes are not, so the file was read as Windows-1252";
        var warning = new Problem(Severity.Warning, PositionOf(garbled, text, fileName), "mixed-encoding", Cause);
        return document with { Problems = [warning, .. document.Problems] };
    }

    /// <summary>Reads text that is already decoded.</summary>
    /// <param name="text">The statements.</param>
    /// <param name="fileName">The name to give in positions.</param>
    public static JilDocument Read(string text, string fileName)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.Length > JilLimits.FileSize ? TooLarge(fileName) : ReadNormalized(TextFile.Normalize(text), fileName);
    }

    private static JilDocument ReadNormalized(string text, string fileName)
    {
        var zero = text.IndexOf('\0', StringComparison.Ordinal);
        if (zero < 0)
            return new DocumentReader(new SourceText(text, fileName)).Read();
        return Refusal(
            PositionOf(zero, text, fileName),
            "not-text",
            "a zero byte: this is not a text file, or it mixes UTF-16 with another encoding");
    }

    private static SourcePosition PositionOf(int offset, string text, string fileName) =>
        new(fileName, text.AsSpan(0, offset).Count('\n') + 1, offset - text.AsSpan(0, offset).LastIndexOf('\n'));

    private static JilDocument TooLarge(string fileName) => Refusal(
        new SourcePosition(fileName, 1, 1), "limit", $"the file is larger than {JilLimits.FileSize >> 20} MiB; split it");

    private static JilDocument Refusal(SourcePosition position, string code, string message) =>
        new([], [new Problem(Severity.Error, position, code, message)]);
}
