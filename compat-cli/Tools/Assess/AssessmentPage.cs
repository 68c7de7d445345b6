using NodaTime.Text;
using Temporal.Jobs.Cli.CommandLine;
using static Temporal.Jobs.Cli.CommandLine.HtmlPage;
using static Temporal.Jobs.Cli.Input.ProblemReport;

namespace Temporal.Jobs.Cli.Tools.Assess;

/// <summary>
/// An assessment as an HTML page. Text reaches the page only through <see cref="Tag"/>, which escapes it, or as a number.
/// </summary>
internal sealed class AssessmentPage(TextWriter page, Assessment assessment)
{
    /// <summary>A longer list starts folded.</summary>
    private const int ShortList = 8;

    private const string Style = """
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

    private readonly Dictionary<string, AssessedJob> _jobs = assessment.Jobs.ToDictionary(job => job.Name);

    public void Write() => HtmlPage.Write(page, "Migration assessment", Style, () =>
    {
        var day = LocalDatePattern.Iso.Format(assessment.AsOf.InUtc().Date);
        page.WriteLine(Tag("p", $"{Some(assessment.Sources)}, as of {day}", "muted"));
        WriteSummary();
        WriteInventory();
        WriteDecisions();
        WriteAgents();
        WriteGroups();
        Section(
            "unchanged", "Runs unchanged", "Nothing in these definitions needs a decision. Their scripts were not looked at.");
        var unchanged = assessment.Jobs.Where(job => job.Decisions.Count == 0).ToList();
        Fold(Tag("b", Counted(unchanged.Count, "job")), isOpen: false, () =>
            page.WriteLine(Tag("p", string.Join(", ", unchanged.Select(job => job.Name)))));
    });

    private static string Tag(string name, string? text, string? style = null) =>
        $"<{name}{(style is null ? "" : $" class=\"{style}\"")}>{Escape(text ?? "")}</{name}>";

    private static string Cell(string? text, string? style = null) => Tag("td", text, style);

    private static string Cell(int number) => Cell($"{number:N0}", "number");

    private static string CodeCell(string? text) => $"<td>{Tag("code", text)}</td>";

    private static string Some(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(ShortList)) + (names.Count > ShortList ? $" and {names.Count - ShortList} more" : "");

    private void WriteSummary()
    {
        var (jobs, unchanged) = (assessment.Inventory.Jobs, assessment.Inventory.RunUnchanged);
        (string Section, int Number, string Label, string? Style)[] cards =
        [
            ("inventory", jobs, "jobs", null),
            ("unchanged", unchanged, "run unchanged", "good"),
            ("decisions", jobs - unchanged, "need a decision", jobs > unchanged ? "warn" : null),
            ("agents", assessment.Agents.Count, "agents to install", null),
            ("groups", assessment.Groups.Count, "separate groups", null),
        ];
        page.Write("<nav>");
        foreach (var card in cards)
            page.Write($"<a href=\"#{card.Section}\">{Tag("b", $"{card.Number:N0}", card.Style)}{card.Label}</a>");
        page.WriteLine("</nav>");
        if (assessment.Decisions.Where(decision => decision.IsError).Sum(decision => decision.Cases.Count) is > 0 and var errors)
            page.WriteLine(Tag("p", $"The files have {Counted(errors, "error")}. What was refused is not counted.", "bad"));
    }

    private void WriteInventory()
    {
        Section("inventory", "Inventory", null);
        page.WriteLine("<div class=\"columns\">");
        Table(["Type", "#Jobs"], assessment.Inventory.Types.Select(type => Cell(type.Key) + Cell(type.Value)));
        Table(["Kind", "#Jobs"], assessment.Inventory.Features.Select(feature => Cell(feature.Key) + Cell(feature.Value)));
        page.WriteLine("</div>");
    }

    private void WriteDecisions()
    {
        Section("decisions", "Needs a decision", assessment.Decisions.Count == 0 ? "No job does." : null);
        foreach (var decision in assessment.Decisions)
        {
            var count = Counted(decision.Cases.Count, decision.IsError ? "error" : "case");
            var summary = Tag("b", decision.Title, decision.IsError ? "bad" : null)
                + Tag("span", $"{count} · {decision.Code}", "muted");
            Fold(summary, decision.Cases.Count <= ShortList, () =>
            {
                page.WriteLine(Tag("p", $"What to do: {decision.Advice}."));
                Table(["Job", "Finding", ""], decision.Cases.Select(each =>
                    CodeCell(each.Job) + Cell(each.Detail) + Cell(Path.GetFileName(each.Place), "muted")));
            });
        }
        page.WriteLine(Tag("h3", "Owners"));
        Table(["Account", "#Jobs", "What to do"], assessment.Owners.Select(owner =>
            CodeCell(owner.Name ?? "(none)") + Cell(owner.Jobs)
            + (owner.Decision is null ? Cell("Make sure that it exists where its jobs run.") : Cell(owner.Decision, "warn"))));
    }

    private void WriteAgents()
    {
        Section("agents", "Agents to install",
            "On each, run its command as root, or as the account if it has only one. "
            + "An agent needs a route to Temporal, and no open port.");
        Table(["Name", "#Jobs", "Named in JIL as", "Accounts", "Command"], assessment.Agents.Select(agent =>
            CodeCell(agent.Name) + Cell(agent.Jobs) + Cell(Some(agent.Machines)) + Cell(string.Join(", ", agent.Accounts))
            + CodeCell(agent.Command)));
    }

    private void WriteGroups()
    {
        Section("groups", "Groups that can move one at a time",
            "No two groups share a condition, a box, a global, a resource or a machine's load limit. "
            + "Files and databases that their scripts share do not show in JIL.");
        if (assessment.Groups.Where(group => group.Jobs.Count == 1).Select(group => group.Jobs[0]).ToList() is [_, ..] single)
            WriteGroup("Single jobs", "each a group of its own", single);
        foreach (var group in assessment.Groups.Where(group => group.Jobs.Count > 1))
        {
            var machines = group.Machines.Count > 0 ? $" · on {Some(group.Machines)}" : "";
            WriteGroup(group.Jobs[0], $"tied by {Some(group.TiedBy)}{machines}", group.Jobs);
        }
    }

    private void WriteGroup(string title, string note, IReadOnlyList<string> names)
    {
        var jobs = names.Select(name => _jobs[name]).ToList();
        var undecided = jobs.Count(job => job.Decisions.Count > 0);
        var state = undecided == 0 ? Tag("span", "ready", "good") : Tag("span", $"{undecided} to decide", "warn");
        var summary = Tag("b", title) + Tag("span", $"{Counted(jobs.Count, "job")} · {note}", "muted") + state;
        Fold(summary, isOpen: false, () => Table(
            ["Job", "Type", "Machine", "Description", "Runs", "To decide"],
            jobs.Select(job => CodeCell(job.Name) + Cell(job.Type) + Cell(job.Machine) + Cell(job.Description)
                + CodeCell(job.Command) + Cell(string.Join(", ", job.Decisions), "warn"))));
    }

    private void Section(string id, string title, string? note) =>
        page.WriteLine($"<h2 id=\"{id}\">{title}</h2>{(note is null ? "" : Tag("p", note, "muted"))}");

    private void Fold(string summary, bool isOpen, Action writeContent)
    {
        page.WriteLine($"<details{(isOpen ? " open" : "")}><summary>{summary}</summary>");
        writeContent();
        page.WriteLine("</details>");
    }

    /// <summary>A heading that begins with # is that of a column of numbers.</summary>
    private void Table(string[] headings, IEnumerable<string> rows)
    {
        var cells = headings.Select(heading => Tag("th", heading.TrimStart('#'), heading.StartsWith('#') ? "number" : null));
        page.WriteLine($"<table><tr>{string.Concat(cells)}</tr>");
        foreach (var row in rows) page.WriteLine($"<tr>{row}</tr>");
        page.WriteLine("</table>");
    }
}
