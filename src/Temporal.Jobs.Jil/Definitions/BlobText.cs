using System.Buffers.Text;
using System.Text;
using System.Text.Unicode;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>
/// The value of <c>blob_input</c>, which keeps its tags. AutoSys's tags hold text. Ours hold any bytes, so that an export is
/// complete without further files.
/// </summary>
internal static class BlobText
{
    public const string Input = "blob_input", File = "blob_file", Type = "blob_type";
    public const string Open = "<auto_blobt>", Close = "</auto_blobt>";

    /// <summary>Encoded, a blob and a full page of other orders must fit in one of Temporal's payloads of 2 MiB.</summary>
    public const int MaxBytes = 512 << 10;

    private const string OpenBytes = "<tjobs_base64>", CloseBytes = "</tjobs_base64>";

    public static string Limit => $"{MaxBytes >> 10} KiB";

    public static bool IsTagged(string value) => Between(value, Open, Close) is { } text && !HasClose(text);

    public static bool IsLeftOpen(ReadOnlySpan<char> written) =>
        written.StartsWith(Open, StringComparison.OrdinalIgnoreCase) && !HasClose(written);

    /// <summary>A value without tags is its own text.</summary>
    public static byte[] ContentOf(string value) =>
        Between(value, OpenBytes, CloseBytes) is { } encoded && Base64.IsValid(encoded)
            ? Convert.FromBase64String(encoded)
            : Encoding.UTF8.GetBytes(Between(value, Open, Close) ?? value);

    /// <summary>Uses AutoSys's tags if the content would come back unchanged from a file of JIL.</summary>
    public static string ValueOf(byte[] content) =>
        Utf8.IsValid(content) && Encoding.UTF8.GetString(content) is var text && !HasClose(text)
        && !text.Any(letter => letter == '\uFEFF' || (char.IsControl(letter) && letter is not ('\n' or '\t')))
            ? Open + text + Close
            : OpenBytes + Convert.ToBase64String(content) + CloseBytes;

    /// <summary>The content as text: every CR LF becomes LF.</summary>
    public static byte[] WithUnixLineEnds(byte[] content) =>
        Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(content).Replace("\r\n", "\n", StringComparison.Ordinal));

    /// <summary>Null for a good value.</summary>
    public static string? ErrorIn(string value) =>
        value.StartsWith(Open, StringComparison.OrdinalIgnoreCase) && !IsTagged(value) ? $"the value must end at {Close}"
        : value.StartsWith(OpenBytes, StringComparison.OrdinalIgnoreCase)
            && !Base64.IsValid(Between(value, OpenBytes, CloseBytes) ?? "?") ? $"this is not Base64 followed by {CloseBytes}"
        : ContentOf(value).Length > MaxBytes ? $"a blob holds at most {Limit}"
        : null;

    private static bool HasClose(ReadOnlySpan<char> text) => text.Contains(Close, StringComparison.OrdinalIgnoreCase);

    private static string? Between(string value, string open, string close) =>
        value.StartsWith(open, StringComparison.OrdinalIgnoreCase) && value.EndsWith(close, StringComparison.OrdinalIgnoreCase)
            ? value[open.Length..^close.Length]
            : null;
}
