using System.Text.RegularExpressions;

namespace Temporal.Jobs.Jil.Definitions;

/// <summary>A standard file that is a blob. <see cref="Glob"/> is null for the job's own.</summary>
internal sealed partial record BlobReference(string? Glob, bool IsText)
{
    /// <summary>For output: <c>&gt;&gt;</c> stands before a glob's name, so its content is kept and added to.</summary>
    public bool Appends { get; init; }

    /// <summary>Null unless the text is <c>$$blob</c>, <c>$$blobt</c>, <c>$$glob.NAME</c> or <c>$$globt.NAME</c>.</summary>
    public static BlobReference? In(string? file) =>
        file is not null && Form().Match(file) is { Success: true, Groups: var parts }
        ? new(parts["name"].Success ? parts["name"].Value : null, parts["text"].Length > 0)
        {
            Appends = parts["name"].Success && parts["mode"].Value == ">>",
        }
        : null;

    [GeneratedRegex("""
        \A\s*(?<mode><|>{0,2})\s*"?\$\$(?:blob(?<text>t?)|glob(?<text>t?)\.(?<name>[\w.#@-][\w.#@:-]{0,63}))"?\s*\z
        """)]
    private static partial Regex Form();
}
