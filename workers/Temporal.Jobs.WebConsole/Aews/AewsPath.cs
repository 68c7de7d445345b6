namespace Temporal.Jobs.WebConsole.Aews;

/// <summary>A path below /AEWS, less what callers add at will: the prefix /api, spare slashes, and .json or .xml.</summary>
internal sealed record AewsPath(IReadOnlyList<string> Segments, string Suffix)
{
    public const string Root = "/AEWS";

    /// <summary>Null if the request is for another part of the console.</summary>
    public static AewsPath? Of(HttpRequest request) =>
        request.Path.StartsWithSegments(Root, out var rest) ? Parse(rest.Value ?? "") : null;

    public static AewsPath Parse(string belowRoot)
    {
        // The server decodes all of a path but its escaped slashes.
        var segments = belowRoot.Split('/', StringSplitOptions.RemoveEmptyEntries)
            .Select(segment => segment.Replace("%2F", "/", StringComparison.OrdinalIgnoreCase)).ToList();
        if (segments is [var first, ..] && first.Equals("api", StringComparison.OrdinalIgnoreCase)) segments.RemoveAt(0);
        if (segments is not [.., var last] || Path.GetExtension(last) is not (".json" or ".xml")) return new(segments, "");
        segments[^1] = last[..last.LastIndexOf('.')];
        if (segments[^1].Length == 0) segments.RemoveAt(segments.Count - 1);
        return new(segments, Path.GetExtension(last));
    }

    public override string ToString() => $"{Root}/{string.Join('/', Segments)}";
}
