using static Temporal.Jobs.Cli.CommandLine.HtmlPage;

namespace Temporal.Jobs.Cli.Tools.Assess;

/// <summary>The parts of the assessment's page. Text reaches it only through <see cref="Tag"/>, which escapes it.</summary>
internal sealed class PageWriter(TextWriter page)
{
    /// <summary>A longer list starts folded.</summary>
    public const int ShortList = 8;

    public const string Style = """
        p { margin: .3rem 0 .8rem; }
        h3 { margin: 1.5rem 0 .2rem; font-size: 1.05rem; }
        nav { display: grid; grid-template-columns: repeat(auto-fit, minmax(10rem, 1fr)); gap: .8rem; margin: 1.5rem 0; }
        nav a { padding: .8rem 1rem; border-radius: .5rem; background: var(--panel); color: var(--muted); text-decoration: none; }
        nav b { display: block; font-size: 1.8rem; line-height: 1.2; color: var(--ink); }
        .columns { display: grid; grid-template-columns: repeat(auto-fit, minmax(18rem, 1fr));
          gap: 1rem 3rem; align-items: start; }
        details { margin: .4rem 0; border: 1px solid var(--line); border-radius: .5rem; overflow-x: auto; }
        details > :not(summary) { margin: .6rem 1rem; }
        details > table { width: calc(100% - 2rem); }
        summary { padding: .5rem 1rem; background: var(--panel); cursor: pointer; }
        summary span { margin-left: .7rem; }
        td { overflow-wrap: break-word; }
        td code { display: inline-block; min-width: 9rem; }
        td.muted { white-space: nowrap; text-align: right; }
        .number:not(:last-child) { padding-right: 3rem; }
        tr:last-child td { border: 0; }
        .good, nav .good { color: var(--good); } .warn, nav .warn { color: var(--warn); } .bad { color: var(--bad); }
        """;

    public static string Tag(string name, string? text, string? style = null) =>
        $"<{name}{(style is null ? "" : $" class=\"{style}\"")}>{Escape(text ?? "")}</{name}>";

    public static string Cell(string? text, string? style = null) => Tag("td", text, style);

    public static string Cell(int number) => Cell($"{number:N0}", "number");

    public static string CodeCell(string? text) => $"<td>{Tag("code", text)}</td>";

    public static string Some(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(ShortList)) + (names.Count > ShortList ? $" and {names.Count - ShortList} more" : "");

    public void Section(string id, string title, string? note) =>
        page.WriteLine($"<h2 id=\"{id}\">{title}</h2>{(note is null ? "" : Tag("p", note, "muted"))}");

    public void Fold(string summary, bool isOpen, Action writeContent)
    {
        page.WriteLine($"<details{(isOpen ? " open" : "")}><summary>{summary}</summary>");
        writeContent();
        page.WriteLine("</details>");
    }

    /// <summary>A heading that begins with # is that of a column of numbers.</summary>
    public void Table(string[] headings, IEnumerable<string> rows)
    {
        var cells = headings.Select(heading => Tag("th", heading.TrimStart('#'), heading.StartsWith('#') ? "number" : null));
        page.WriteLine($"<table><tr>{string.Concat(cells)}</tr>");
        foreach (var row in rows) page.WriteLine($"<tr>{row}</tr>");
        page.WriteLine("</table>");
    }
}
