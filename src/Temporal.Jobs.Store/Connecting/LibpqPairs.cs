using System.Text;

namespace Temporal.Jobs.Store.Connecting;

/// <summary>Splits libpq's <c>host=db password='it\'s secret'</c> form into its parameters.</summary>
internal static class LibpqPairs
{
    public static Dictionary<string, string> Read(string text)
    {
        var parameters = new Dictionary<string, string>();
        string? previous = null;
        for (var rest = text.AsSpan().TrimStart(); !rest.IsEmpty; rest = rest.TrimStart())
        {
            var equals = rest.IndexOf('=');
            var name = equals < 0 ? "" : rest[..equals].TrimEnd().ToString();
            if (!LibpqParameters.IsKnown(name)) throw LibpqParameters.Unknown(name, previous);

            rest = rest[(equals + 1)..].TrimStart();
            if (TakeValue(ref rest, name) is { Length: > 0 } value) parameters[name] = value;
            else parameters.Remove(name);
            previous = name;
        }
        return parameters;
    }

    /// <summary>A value ends at a blank, or at the closing quote if it began with one. A backslash escapes either.</summary>
    private static string TakeValue(ref ReadOnlySpan<char> rest, string name)
    {
        var isQuoted = rest is ['\'', ..];
        var value = new StringBuilder();
        var at = isQuoted ? 1 : 0;
        for (; at < rest.Length && !(isQuoted ? rest[at] == '\'' : char.IsWhiteSpace(rest[at])); at++)
        {
            if (rest[at] != '\\' || ++at < rest.Length) value.Append(rest[at]);
        }

        if (isQuoted && at >= rest.Length) throw ConnectionText.Mistake($"the value of {name} has no closing quote");
        rest = rest[Math.Min(at + 1, rest.Length)..];
        return value.ToString();
    }
}
