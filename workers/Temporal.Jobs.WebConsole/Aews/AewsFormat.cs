using Microsoft.Net.Http.Headers;

namespace Temporal.Jobs.WebConsole.Aews;

internal enum AewsFormat { Xml, Json, Text }

/// <summary>Chooses the form of an answer.</summary>
internal static class AewsFormats
{
    public static string MediaType(this AewsFormat format) => format switch
    {
        AewsFormat.Xml => "application/xml",
        AewsFormat.Json => "application/json",
        _ => "text/plain",
    };

    /// <summary>A suffix wins over <c>Accept</c>, and the earlier offer wins a tie. Null if none is acceptable.</summary>
    public static AewsFormat? Choose(HttpRequest request, string suffix, AewsFormat[] offered)
    {
        if (suffix.Length > 0)
            return (suffix == ".xml" ? AewsFormat.Xml : AewsFormat.Json) is var named && offered.Contains(named) ? named : null;
        if (!MediaTypeHeaderValue.TryParseList(request.Headers.Accept, out var accepted)) return offered[0];
        var ranked =
            from format in offered
            let range = accepted.Where(range => Covers(range, format)).MaxBy(Precision)
            where range is { Quality: not 0 }
            orderby range.Quality ?? 1 descending, Precision(range) descending
            select (AewsFormat?)format;
        return ranked.FirstOrDefault();
    }

    private static int Precision(MediaTypeHeaderValue range) => range.MatchesAllTypes ? 0 : range.MatchesAllSubTypes ? 1 : 2;

    private static bool Covers(MediaTypeHeaderValue range, AewsFormat format) =>
        new MediaTypeHeaderValue(format.MediaType()).IsSubsetOf(new(range.MediaType))
        || (format == AewsFormat.Xml && range.MediaType.Equals("text/xml", StringComparison.OrdinalIgnoreCase));
}
