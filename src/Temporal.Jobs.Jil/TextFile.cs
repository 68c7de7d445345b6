using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace Temporal.Jobs.Jil;

/// <summary>The one decoder of files that people save: JIL, calendars and scripts.</summary>
internal static partial class TextFile
{
    private const int SniffedBytes = 512;

    /// <summary>Gives the text without a byte-order mark, every line ending in LF.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => Normalize(EncodingOf(bytes).GetString(bytes));

    /// <summary>Joining files leaves a byte-order mark at the start of later lines; DOS leaves a last Ctrl+Z.</summary>
    public static string Normalize(string text) => text
        .Replace("\r\r\n", "\n", StringComparison.Ordinal)
        .Replace("\r\n", "\n", StringComparison.Ordinal)
        .Replace('\r', '\n')
        .Replace("\n\uFEFF", "\n", StringComparison.Ordinal)
        .TrimStart('\uFEFF')
        .TrimEnd('\u001A');

    /// <summary>The offset of the first UTF-8 character that was decoded as Windows-1252 because of other bytes.</summary>
    public static int? FirstGarbled(ReadOnlySpan<byte> bytes, string decoded) =>
        EncodingOf(bytes).IsSingleByte && GarbledPattern().Match(decoded) is { Success: true } match ? match.Index : null;

    private static Encoding EncodingOf(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0xFF, 0xFE, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ when MostlyZero(bytes, offset: 1) => Encoding.Unicode,
        _ when MostlyZero(bytes, offset: 0) => Encoding.BigEndianUnicode,
        _ when Utf8.IsValid(bytes) => Encoding.UTF8,
        _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };

    // These files are mostly ASCII, so in UTF-16 every other byte is zero.
    private static bool MostlyZero(ReadOnlySpan<byte> bytes, int offset)
    {
        var units = Math.Min(bytes.Length, SniffedBytes) / 2;
        var zeros = 0;
        for (var unit = 0; unit < units; unit++)
            zeros += bytes[(unit * 2) + offset] == 0 ? 1 : 0;
        return zeros * 2 > units;
    }

    // What the accented letters, the typographic marks and the euro sign of UTF-8 turn into.
    [GeneratedRegex(@"[\u00C2\u00C3][\u00A0-\u00BF]|\u00E2[\u20AC\u201A]")]
    private static partial Regex GarbledPattern();
}
