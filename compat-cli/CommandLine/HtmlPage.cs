using System.Net;

namespace Temporal.Jobs.Cli.CommandLine;

/// <summary>
/// A self-contained HTML page. Its content security policy lets it load nothing and run no script, whatever a job's text holds.
/// </summary>
internal static class HtmlPage
{
    private const string Style = """
        :root { color-scheme: light dark; --ink: #1c2430; --muted: #5b6676; --line: #d9dee6; --paper: #fff; --panel: #f4f6f9;
          --accent: #2456c4; --good: #1a7f4b; --warn: #a15c00; --bad: #c0362c; }
        @media (prefers-color-scheme: dark) { :root { --ink: #e4e8ee; --muted: #9aa5b4; --line: #343c48; --paper: #14181f;
          --panel: #1d232c; --accent: #86abff; --good: #57c98d; --warn: #e8ab4f; --bad: #ff857a; } }
        * { box-sizing: border-box; }
        body { margin: 0 auto; padding: 2rem 1.5rem 4rem; max-width: 76rem; font: 15px/1.5 system-ui, sans-serif;
          color: var(--ink); background: var(--paper); }
        h1 { margin: 0; font-size: 1.7rem; }
        h2 { margin: 2.5rem 0 .4rem; font-size: 1.25rem; }
        a { color: var(--accent); }
        code { font: .88em ui-monospace, monospace; overflow-wrap: anywhere; }
        table { width: 100%; border-collapse: collapse; }
        th, td { padding: .3rem 1rem .3rem 0; border-bottom: 1px solid var(--line); text-align: left; vertical-align: top; }
        th, .muted { color: var(--muted); font-weight: 500; }
        .number { text-align: right; font-variant-numeric: tabular-nums; }
        """;

    /// <summary>Safe between tags and inside a quoted attribute.</summary>
    public static string Escape(string text) =>
        WebUtility.HtmlEncode(string.Concat(text.Select(letter => char.IsControl(letter) && letter != '\n' ? ' ' : letter)));

    /// <summary><paramref name="style"/> follows the shared stylesheet. The body must <see cref="Escape"/> its text.</summary>
    public static void Write(TextWriter page, string title, string style, Action writeBody)
    {
        page.Write($"""
            <!doctype html>
            <html lang="en">
            <head>
            <meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{Escape(title)}</title>
            <style>
            {Style}
            {style}
            </style>
            </head>
            <body>
            <h1>{Escape(title)}</h1>

            """);
        writeBody();
        page.Write("</body>\n</html>\n");
    }
}
