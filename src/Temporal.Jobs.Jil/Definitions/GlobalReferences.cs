using System.Text.RegularExpressions;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>A use of a global in a text. An empty name is <c>$${}</c>, which stands for the process id.</summary>
internal sealed record GlobalReference(string Name, int Index, int Length);

/// <summary>Finds the references to globals in a text.</summary>
internal static partial class GlobalReferences
{
    /// <summary>Finds <c>$$X</c>, <c>$${X}</c> and <c>$$(X)</c>, left to right. A bare <c>$$</c> belongs to the shell.</summary>
    public static IEnumerable<GlobalReference> In(string text) =>
        Reference().Matches(text).Select(match => new GlobalReference(match.Groups["name"].Value, match.Index, match.Length));

    /// <summary>The same for an attribute, where <c>$$blobt</c> and the like may be a blob and no global.</summary>
    public static IEnumerable<GlobalReference> In(string attribute, string text) =>
        attribute is BlobText.Input
        || (attribute.StartsWith("std_", StringComparison.Ordinal) && BlobReference.In(text) is not null)
            ? []
            : In(text);

    [GeneratedRegex(@"\$\$(?:(?<name>\w+)|\{(?<name>[\w.#@-]*)\}|\((?<name>[\w.#@-]+)\))")]
    private static partial Regex Reference();
}
